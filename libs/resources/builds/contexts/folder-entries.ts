import { posix } from 'node:path';
import type { TarEntry } from '#platform';
import { leavesContext } from './context-rules.js';

const EXECUTABLE = 0o100;
const NO_TIME = new Date(0);

const belowRoot = (name: string) => name.replace(/^[^/]*\/?|\/$/g, '');

/**
 * Turns Docker's archive of a checkout into the entries of a context, in the form that the command
 * uploads. Git's own files are left out, and so is what no context may hold.
 * @param onLeftOut gets the path of each link that leaves the folder.
 */
export async function* contextEntriesOf(
  folder: AsyncIterable<TarEntry>,
  onLeftOut: (path: string) => void,
): AsyncGenerator<TarEntry> {
  for await (const { header, body } of folder) {
    const { type, size, mode = 0 } = header;
    const name = belowRoot(header.name);
    const target = header.linkname ?? '';
    if (!name || name.split('/').includes('.git')) continue;
    const common = { name, type, mtime: NO_TIME, mode: mode & EXECUTABLE ? 0o755 : 0o644 };
    if (type === 'file') yield { header: { ...common, size }, body };
    else if (type === 'directory') yield { header: common };
    else if (type === 'link') yield { header: { ...common, linkname: belowRoot(target) } };
    else if (type !== 'symlink') continue;
    else if (target.startsWith('/') || leavesContext(posix.join(posix.dirname(name), target))) {
      onLeftOut(name);
    } else yield { header: { ...common, linkname: target } };
  }
}
