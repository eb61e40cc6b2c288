import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { createGunzip, createGzip } from 'node:zlib';
import { Injectable } from '@nestjs/common';
import {
  ApiError,
  BYTES_PER_GB,
  BYTES_PER_MB,
  codeOf,
  currentActor,
  DamagedTar,
  Handles,
  messageOf,
  notFound,
  quote,
  readTar,
  sendTar,
  TENANT_DELETED,
} from '#platform';
import type { StoredBlob, TarEntry } from '#platform';
import { Blobs } from '#resources/blobs';
import {
  cleanPath,
  CONTEXT_LIMITS,
  ContextChecker,
  leavesContext,
  resolveLinks,
  tooLarge,
} from './context-rules.js';
import { CONTEXT_KEPT_DAYS } from './context.entity.js';
import { ContextsStore } from './contexts.store.js';
import { contextEntriesOf } from './folder-entries.js';

const MAX_TENANT_GB = 20;
const NAMED_LINKS = 5;

async function* unzipped(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const source = Readable.from(bytes, { objectMode: false });
  const gunzip = createGunzip({ chunkSize: 256 * 1024 });
  source.on('error', (error) => gunzip.destroy(error)).pipe(gunzip);
  try {
    yield* gunzip as AsyncIterable<Buffer>;
  } finally {
    source.destroy();
  }
}

async function check(bytes: AsyncIterable<Buffer>): Promise<void> {
  const checker = new ContextChecker();
  try {
    for await (const { header } of readTar(unzipped(bytes))) checker.check(header);
  } catch (error) {
    if (!(error instanceof DamagedTar) && !codeOf(error)?.startsWith('Z_')) throw error;
    const message = `The context is not a whole gzipped tar file: ${messageOf(error)}`;
    throw new ApiError('INVALID_INPUT', message);
  }
  checker.checkLinks();
}

/** Passes a context's bytes on, and throws as soon as they break a rule. */
async function* checked(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const copy = new PassThrough();
  const checking = check(copy);
  // Each chunk races the check, which then throws its failure here.
  checking.catch(() => copy.destroy());
  let packedBytes = 0;
  try {
    for await (const chunk of bytes) {
      if ((packedBytes += chunk.length) > CONTEXT_LIMITS.packedMb * BYTES_PER_MB) {
        throw tooLarge(`is over ${CONTEXT_LIMITS.packedMb} MiB`);
      }
      await Promise.race([checking, new Promise((written) => copy.write(chunk, written))]);
      if (copy.destroyed) await checking;
      yield chunk;
    }
    copy.end();
    await checking;
  } finally {
    copy.destroy();
  }
}

/** The current tenant's contexts. Their bytes are slow to read, so read none in a transaction. */
@Injectable()
export class BuildContexts {
  constructor(
    private readonly blobs: Blobs,
    private readonly store: ContextsStore,
  ) {}

  /** Stores a gzipped tar file as a context. */
  async upload(bytes: AsyncIterable<Buffer>, expectedDigest?: string): Promise<StoredBlob> {
    const { tenantId } = currentActor();
    if ((await this.store.bytesOf(tenantId)) >= MAX_TENANT_GB * BYTES_PER_GB) {
      const message = `This tenant has ${MAX_TENANT_GB} GiB of contexts. Each is removed ${CONTEXT_KEPT_DAYS} days after its last use.`;
      throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit: MAX_TENANT_GB });
    }
    return this.blobs.write('contexts', checked(bytes), async (blob) => {
      if (expectedDigest && blob.sha256 !== expectedDigest) {
        const message = `The SHA-256 of the body is ${blob.sha256}, and not the digest in the path.`;
        throw new ApiError('INVALID_INPUT', message);
      }
      const kept = await this.store.upsert(tenantId, blob);
      if (kept?.key !== blob.key) await this.blobs.release([blob]);
      return blob;
    });
  }

  /**
   * Stores a checkout as a context.
   * @param folder is Docker's archive of it, in which each name starts with the folder's own.
   * @returns the digest, and a line for a log if links were left out.
   */
  async uploadFolder(folder: AsyncIterable<TarEntry>): Promise<{ digest: string; note: string }> {
    const leftOut: string[] = [];
    const entries = contextEntriesOf(folder, (path) => leftOut.push(path));
    const { sha256: digest } = await sendTar(entries, (tar) => {
      const zipped = tar.pipe(createGzip({ level: 1 }));
      tar.on('error', (error) => zipped.destroy(error));
      return this.upload(zipped.on('error', () => tar.destroy()));
    });
    const named = leftOut.slice(0, NAMED_LINKS).map(quote).join(', ');
    const more = leftOut.length > NAMED_LINKS ? ` and ${leftOut.length - NAMED_LINKS} more` : '';
    return {
      digest,
      note: named && `Links that leave the context are left out: ${named}${more}.\n`,
    };
  }

  /** Throws a 404 unless the tenant has the context, which is then kept for its whole time again. */
  async assertExists(digest: string): Promise<void> {
    await this.blobOf(digest);
  }

  async blobOf(digest: string): Promise<StoredBlob> {
    const context = await this.store.use(currentActor().tenantId, digest);
    if (!context) throw notFound('context', digest);
    return context.blob;
  }

  /** The entries, with clean paths and without the root. A file's body must be read in its turn. */
  async *entries(digest: string): AsyncGenerator<TarEntry> {
    const bytes = this.blobs.read([await this.blobOf(digest)]);
    for await (const { header, body } of readTar(unzipped(bytes))) {
      const { type, mode, mtime } = header;
      const name = cleanPath(header.name);
      const linkname = type === 'link' ? cleanPath(header.linkname ?? '') : header.linkname;
      if (!name) continue;
      yield type === 'file'
        ? { header: { name, type, mode, mtime, size: header.size }, body }
        : { header: { name, type, mode, mtime, linkname } };
    }
  }

  /** Follows links. Resolves to undefined if there is no such file, and throws if it is too large. */
  async readFile(digest: string, path: string, maxBytes: number): Promise<Buffer | undefined> {
    if (leavesContext(path)) return undefined;
    const wanted = cleanPath(path);
    const links = new Map<string, string>();
    const hardLinks = new Map<string, string>();
    for await (const { header, body } of this.entries(digest)) {
      const { name, type, linkname, size = 0 } = header;
      if (linkname) (type === 'link' ? hardLinks : links).set(name, linkname);
      if (name !== wanted || !body) continue;
      if (size <= maxBytes) return buffer(Readable.from(body));
      const message = `${quote(wanted)} is ${size} bytes long, and the limit is ${maxBytes}.`;
      throw new ApiError('PAYLOAD_TOO_LARGE', message);
    }
    const target = hardLinks.get(wanted) ?? resolveLinks(wanted, links);
    return target && target !== wanted ? this.readFile(digest, target, maxBytes) : undefined;
  }

  @Handles(TENANT_DELETED)
  async deleteAllOf(tenantId: string): Promise<void> {
    await this.blobs.release(await this.store.deleteAllOf(tenantId));
  }
}
