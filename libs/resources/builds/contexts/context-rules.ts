// What a context may hold. All of it is pure.
import { posix } from 'node:path';
import { ApiError, BYTES_PER_MB, quote } from '#platform';
import type { TarEntry } from '#platform';

export const CONTEXT_LIMITS = { packedMb: 512, unpackedMb: 2048, entries: 200_000 };
const MAX_PATH_BYTES = 1024;
const MAX_NAME_BYTES = 255;
/** Linux follows this many links in one path. */
const MAX_LINK_HOPS = 40;

const ADVICE = 'Leave it out with .dockerignore.';

export const tooLarge = (fault: string): ApiError =>
  new ApiError(
    'PAYLOAD_TOO_LARGE',
    `The context ${fault}. Leave out what the build does not need with .dockerignore.`,
    CONTEXT_LIMITS,
  );

const refusal = (path: string, fault: string) =>
  new ApiError('INVALID_INPUT', `The context's entry ${quote(path)} ${fault}`);

/** A path without `.` parts and outer slashes. The context's own root is the empty path. */
export const cleanPath = (path: string): string =>
  posix.normalize(`./${path}/`).replace(/^\.\/$|\/$/, '');

export const leavesContext = (path: string): boolean =>
  path.startsWith('/') || /^\.\.(\/|$)/.test(cleanPath(path));

/**
 * Follows the symbolic links in a path. Undefined if the path leaves the context, or never ends.
 * @param links has the target of each link, by its path.
 */
export function resolveLinks(path: string, links: Map<string, string>): string | undefined {
  const resolved: string[] = [];
  const rest = path.split('/').reverse();
  for (let hops = 0, part = rest.pop(); part !== undefined; part = rest.pop()) {
    if (part === '..' && resolved.pop() === undefined) return undefined;
    if (['', '.', '..'].includes(part)) continue;
    const target = links.get([...resolved, part].join('/'));
    if (target === undefined) resolved.push(part);
    else if (target.startsWith('/') || ++hops > MAX_LINK_HOPS) return undefined;
    else rest.push(...target.split('/').reverse());
  }
  return resolved.join('/');
}

/** Checks a context's entries one by one, in the order of its archive. */
export class ContextChecker {
  private entries = 0;
  private unpackedBytes = 0;
  private readonly files = new Set<string>();
  private readonly folders = new Set(['']);
  private readonly links = new Map<string, string>();

  check({ name, type, size = 0, linkname }: TarEntry['header']): void {
    const { entries, unpackedMb } = CONTEXT_LIMITS;
    if (++this.entries > entries) throw tooLarge(`has over ${entries} files and folders`);
    if (!Number.isSafeInteger(size) || size < 0) throw refusal(name, 'has no valid size.');
    if ((this.unpackedBytes += size) > unpackedMb * BYTES_PER_MB) {
      throw tooLarge(`is over ${unpackedMb} MiB once it is unpacked`);
    }
    const path = this.checkedPath(name);
    const isTaken = this.files.has(path) || this.links.has(path);
    if (isTaken || (type !== 'directory' && this.folders.has(path))) {
      throw refusal(name, 'is in the archive twice.');
    }
    const target = linkname ?? '';
    if (type === 'directory') this.folders.add(path);
    else if (type === 'file') this.files.add(path);
    else if (type === 'symlink' && isPath(target)) this.links.set(path, target);
    else if (type === 'link' && !leavesContext(target) && this.files.has(cleanPath(target))) {
      this.files.add(path);
    } else if (type === 'link' || type === 'symlink') {
      throw refusal(name, `is a link to ${quote(target)}, which is no file of the context.`);
    } else throw refusal(name, `is neither a file, a folder nor a link. ${ADVICE}`);
  }

  /** A link's target may pass through links that come later in the archive. */
  checkLinks(): void {
    for (const [path, target] of this.links) {
      if (resolveLinks(path, this.links) !== undefined) continue;
      throw refusal(path, `is a link to ${quote(target)}, which leaves the context. ${ADVICE}`);
    }
  }

  /** Also records the folders that the path implies. */
  private checkedPath(name: string): string {
    if (name.startsWith('/') || name.split('/').includes('..')) {
      throw refusal(name, 'has a path that leaves the context.');
    }
    const path = cleanPath(name);
    if (!isPath(name) || path.split('/').some((it) => Buffer.byteLength(it) > MAX_NAME_BYTES)) {
      const limits = `${MAX_PATH_BYTES} bytes, or a name of over ${MAX_NAME_BYTES}`;
      throw refusal(name, `has an invalid path: a NUL, over ${limits}.`);
    }
    for (let at = path.lastIndexOf('/'); at > 0; at = path.lastIndexOf('/', at - 1)) {
      const parent = path.slice(0, at);
      if (this.folders.has(parent)) break;
      if (this.files.has(parent) || this.links.has(parent)) {
        throw refusal(name, `is inside ${quote(parent)}, which is not a folder.`);
      }
      this.folders.add(parent);
      this.entries++;
    }
    return path;
  }
}

const isPath = (text: string) =>
  text !== '' && !text.includes('\0') && Buffer.byteLength(text) <= MAX_PATH_BYTES;
