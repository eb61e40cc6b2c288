import { isUtf8 } from 'node:buffer';
import { posix } from 'node:path';
import { text } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { ApiError, BYTES_PER_MB, invalidField, messageOf, quote } from '#platform';
import { MAX_INFLATED_BYTES, MAX_ZIP_ENTRIES } from '../limits.js';

const MAX_PATH_BYTES = 1024;
const MAX_NAME_BYTES = 255;
const FILE_TYPE = 0o170000;
const SYMBOLIC_LINK = 0o120000;
/** What macOS adds to a zip. */
const MACOS_METADATA = /(^|\/)(__MACOSX(\/|$)|\.DS_Store$)/;

export interface ZippedFile {
  path: string;
  sizeBytes: number;
  /** The bytes must be read before the next file is asked for. */
  bytes: AsyncIterable<Buffer>;
  /** Set for a symbolic link. */
  target?: string;
}

const refuse = (fault: string) => invalidField('code', fault);
const damagedZip = (where: string, error: unknown) =>
  refuse(`is not a zip, or is damaged${where}: ${messageOf(error).slice(0, 200)}`);
const escapes = (path: string) => /^(\/|[a-z]:\/|\.\.(\/|$))/i.test(posix.normalize(path));

/**
 * Yields a zip's files. Any fault in the zip is thrown as a validation error of the field `code`.
 */
export async function* filesIn(zip: Buffer): AsyncGenerator<ZippedFile> {
  if (zip.toString('latin1', 0, 2) === '\x1f\x8b') throw refuse('must be a zip, not a gzip file');
  let inflatedBytes = 0;
  try {
    const archive = await yauzl.fromBufferPromise(zip, { decodeStrings: false });
    if (archive.entryCount > MAX_ZIP_ENTRIES) {
      throw refuse(`has ${archive.entryCount} entries, and the limit is ${MAX_ZIP_ENTRIES}`);
    }
    for await (const entry of archive.eachEntry()) {
      const path = pathOf(entry);
      if (path === undefined) continue;
      // The library stops an entry that inflates past the size that it declares.
      if ((inflatedBytes += entry.uncompressedSize) > MAX_INFLATED_BYTES) {
        throw refuse(`inflates past the limit of ${MAX_INFLATED_BYTES / BYTES_PER_MB} MiB`);
      }
      if (entry.isEncrypted()) throw refuse('is encrypted. Zip it without a password');
      if (!entry.canDecodeFileData()) {
        throw refuse(`uses compression method ${entry.compressionMethod}. Zip it with Deflate`);
      }
      const file = {
        path,
        sizeBytes: entry.uncompressedSize,
        bytes: bytesOf(archive, entry, path),
      };
      const isLink = ((entry.externalFileAttributes >>> 16) & FILE_TYPE) === SYMBOLIC_LINK;
      yield isLink ? { ...file, target: await targetOf(file) } : file;
    }
  } catch (error) {
    throw error instanceof ApiError ? error : damagedZip('', error);
  }
}

async function* bytesOf(archive: yauzl.ZipFile, entry: yauzl.Entry, path: string) {
  let sum = 0;
  try {
    for await (const chunk of (await archive.openReadStreamPromise(
      entry,
    )) as AsyncIterable<Buffer>) {
      sum = crc32(chunk, sum);
      yield chunk;
    }
    if (sum !== entry.crc32) throw new Error('the checksum does not match');
  } catch (error) {
    throw damagedZip(` at ${quote(path)}`, error);
  }
}

/** Reads all of a zip, and resolves to the paths of its files. */
export async function checkZip(zip: Buffer): Promise<string[]> {
  const paths = new Set<string>();
  const folders = new Set(['.']);
  for await (const { path, bytes } of filesIn(zip)) {
    if (paths.has(path)) throw refuse(`has ${quote(path)} twice`);
    paths.add(path);
    // A folder takes up space on the host whether or not the zip has an entry for it.
    for (let up = posix.dirname(path); !folders.has(up); up = posix.dirname(up)) folders.add(up);
    if (paths.size + folders.size - 1 > MAX_ZIP_ENTRIES) {
      throw refuse(`has over ${MAX_ZIP_ENTRIES} files and folders`);
    }
    for await (const _ of bytes);
  }
  if (paths.size === 0) throw refuse('has no files');
  const parent = [...paths].find((path) => folders.has(path));
  if (parent) throw refuse(`has files inside ${quote(`${parent}/`)}, which is a file or a link`);
  return [...paths];
}

/** Undefined for a folder, and for macOS metadata. */
function pathOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: yauzl.Entry) {
  // macOS writes UTF-8 without saying so, and Windows PowerShell writes backslashes.
  const name = isUtf8(fileNameRaw)
    ? fileNameRaw.toString().replaceAll('\\', '/')
    : yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
  if (MACOS_METADATA.test(name) || name === '/') return undefined;
  if (escapes(name)) throw refuse(`has ${quote(name)}, which is outside its folder`);
  if (name.endsWith('/')) return undefined;
  const path = posix.normalize(name);
  const isLong = path.split('/').some((part) => Buffer.byteLength(part) > MAX_NAME_BYTES);
  if (isLong || Buffer.byteLength(path) > MAX_PATH_BYTES) {
    throw refuse(
      `has ${quote(path)}, but a name may be ${MAX_NAME_BYTES} bytes and a path ${MAX_PATH_BYTES}`,
    );
  }
  if (path === '.' || path.includes('\0')) throw refuse(`has a file named ${quote(name)}`);
  return path;
}

async function targetOf({ path, sizeBytes, bytes }: ZippedFile): Promise<string> {
  const target = sizeBytes > MAX_PATH_BYTES ? '' : await text(bytes);
  const isInvalid = !target || target.includes('\0');
  if (isInvalid || target.startsWith('/') || escapes(posix.join(posix.dirname(path), target))) {
    throw refuse(`has the link ${quote(path)} to ${quote(target)}, which is outside its folder`);
  }
  return target;
}
