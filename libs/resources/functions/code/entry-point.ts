import { posix } from 'node:path';
import { invalidField, quote } from '#platform';
import type { EntryPoint } from '../function.entity.js';

const NAMED_IN_MESSAGE = 10;
const EXTENSIONS: Partial<Record<string, string[]>> = {
  nodejs: ['.js', '.mjs', '.cjs'],
  python: ['.py'],
};

const caseFolded = (path: string) => path.normalize().toLowerCase();

/** Finds the file that `handler` means, also when all files are inside one top-level folder. */
export function entryPointOf(files: string[], handler: string, language: string): EntryPoint {
  const wrapper = commonTopFolderOf(files);
  const path = posix.normalize(handler.replaceAll('\\', '/')).replace(/^\/+/, '');
  // Other clouds write `index.handler` for the handler in index.js.
  const stem = path.replace(/\.(lambda_)?handler$/, '');
  const names = [path, ...(EXTENSIONS[language] ?? []).map((extension) => stem + extension)];
  if (language === 'python') names.push(`${stem.replaceAll('.', '/')}.py`);

  for (const name of names) {
    for (const folder of new Set([wrapper, ''])) {
      const matching = files.filter((file) => caseFolded(file) === caseFolded(folder + name));
      const file =
        matching.length === 1
          ? matching[0]
          : matching.find((candidate) => candidate === folder + name);
      if (file) return { folder, file: checkLanguage(file, language) };
    }
  }
  const shallowFirst = files.toSorted((a, b) => a.split('/').length - b.split('/').length);
  const some = shallowFirst.slice(0, NAMED_IN_MESSAGE).map(quote).join(', ');
  const more = files.length > NAMED_IN_MESSAGE ? ' and more' : '';
  throw invalidField(
    'handler',
    `must be a file in the zip, not ${quote(handler)}. The zip has ${some}${more}`,
  );
}

/** With its slash. The result is empty unless the folder contains every file. */
function commonTopFolderOf(files: string[]): string {
  const top = files[0]?.replace(/\/.*/s, '/');
  return top?.endsWith('/') && files.every((file) => file.startsWith(top)) ? top : '';
}

/** Returns the file, unless its extension belongs to another language. */
function checkLanguage(file: string, language: string): string {
  const extension = posix.extname(file).toLowerCase();
  const [other] =
    Object.entries(EXTENSIONS).find(([, extensions]) => extensions?.includes(extension)) ?? [];
  if (!other || other === language || !EXTENSIONS[language]) return file;
  throw invalidField('handler', `is ${quote(file)}, which needs a ${other} runtime`);
}
