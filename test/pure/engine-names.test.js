// What an engine can do is stated in libs/engines, and how it is driven in libs/drivers.
import { readdirSync, readFileSync } from 'node:fs';
import { ENGINE_NAMES } from '#engines';

const OWN_PLACES = /^libs\/(engines|drivers\/(engines|shared-tier)|client\/generated)\//;

const NAME = `['"\`](?:${ENGINE_NAMES.join('|')})['"\`]`;
const WAYS_TO_TEST_A_NAME = [
  `[!=]==?\\s*${NAME}`,
  `${NAME}\\s*[!=]==?`,
  `\\bcase\\s+${NAME}`,
  `\\.(?:startsWith|includes|has)\\(\\s*${NAME}`,
  `${NAME}[^\\]\\n]*\\]\\s*\\.includes\\(`,
  `\\bengine\\s*(?:=|<>|IN\\s*\\()\\s*${NAME}`,
].map((way) => new RegExp(way));

const testsAName = (line) => WAYS_TO_TEST_A_NAME.some((way) => way.test(line));

test.each([
  "if (set.engine !== 'mysql') return;",
  "const isCache = 'redis' === engine;",
  "case 'postgres':",
  "url.startsWith('postgres')",
  "['postgres', 'mysql'].includes(engine)",
  "WHERE engine = 'redis'",
])('this counts as testing a name: %s', (line) => {
  expect(testsAName(line)).toBe(true);
});

test("no file outside the engines' own places tests an engine's name", () => {
  const paths = ['libs', 'apps']
    .flatMap((top) => readdirSync(top, { recursive: true }).map((path) => `${top}/${path}`))
    .filter((path) => /\.tsx?$/.test(path) && !OWN_PLACES.test(path));
  expect(paths.length).toBeGreaterThan(500);
  const found = paths.flatMap((path) =>
    readFileSync(path, 'utf8')
      .split('\n')
      .filter(testsAName)
      .map((line) => `${path}: ${line.trim()}`),
  );
  expect(found).toEqual([]);
});
