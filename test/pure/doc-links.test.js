import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const MANUAL = readdirSync('docs', { recursive: true })
  .filter((path) => path.endsWith('.md'))
  .map((path) => `docs/${path}`);

const proseOf = (page) => readFileSync(page, 'utf8').replace(/^```[^]*?^```/gm, '');

const anchorsOf = (page) =>
  proseOf(page)
    .match(/(?<=^#+ ).*/gm)
    .map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

const linksOf = (page) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(
    ([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    }),
  );

test('every link in the manual leads to a file, and to a heading that it has', () => {
  const isBroken = ({ target, anchor }) =>
    !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  expect(['README.md', 'CONTRIBUTING.md', ...MANUAL].flatMap(linksOf).filter(isBroken)).toEqual([]);
});

test('the README lists every page', () => {
  const listed = linksOf('README.md').map(({ target }) => target);
  expect(MANUAL.filter((page) => !listed.includes(page))).toEqual([]);
});
