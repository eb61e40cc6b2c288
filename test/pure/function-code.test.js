import { entryPointOf } from '#dist/libs/resources/functions/code/entry-point.js';
import { checkZip } from '#dist/libs/resources/functions/code/zip.js';
import { isVersionOf, runtimesOf } from '#dist/libs/resources/functions/code/runtimes.js';
import { outcomeOf } from '#dist/libs/resources/functions/invocations/worker/invocation-outcome.js';
import { zipOf } from '../support/functions.js';

const LINK = { mode: 0o120777 };
const DEEP = Object.fromEntries(
  Array.from({ length: 50 }, (_, n) => [`${n}/${'a/'.repeat(500)}f`, '']),
);
/** The library that writes zips refuses what these need, so their bytes are changed afterwards. */
const edited = async (files, from, to) =>
  Buffer.from((await zipOf(files)).toString('latin1').replaceAll(from, to), 'latin1');

async function withHeader(files, offset, value) {
  const zip = await zipOf(files);
  zip.writeUInt16LE(value, zip.indexOf('PK\x01\x02') + offset);
  return zip;
}

test.each([
  ['climbs out', () => edited({ 'xx/a.js': '' }, 'xx/', '../'), 'outside its folder'],
  ['climbs out on Windows', () => edited({ 'xx/a.js': '' }, 'xx/', '..\\'), 'outside its folder'],
  ['has an absolute path', () => edited({ 'xx/a.js': '' }, 'xx/', '/x/'), 'outside its folder'],
  ['links out', () => zipOf({ 'a/b': ['../../etc', LINK] }), 'outside its folder'],
  ['writes through a link', () => zipOf({ a: ['.', LINK], 'a.js': '', 'a/b': '' }), 'inside "a/"'],
  ['has a file twice', () => edited({ 'one.js': '', 'two.js': '' }, 'two', 'one'), 'twice'],
  [
    'is damaged',
    () => edited({ a: ['intact', { compress: false }] }, 'intact', 'broken'),
    'checksum',
  ],
  ['inflates too far', () => withHeader({ a: 'x' }, 26, 0x0700), 'limit of 100 MiB'],
  ['understates its size', () => withHeader({ a: 'x'.repeat(60_000) }, 24, 1), 'too many bytes'],
  ['is encrypted', () => withHeader({ a: 'x' }, 8, 1), 'without a password'],
  ['is packed with LZMA', () => withHeader({ a: 'x' }, 10, 14), 'Deflate'],
  ['implies too many folders', () => zipOf(DEEP), 'files and folders'],
  ['is empty', () => zipOf({ '.DS_Store': '' }), 'has no files'],
])('a zip that %s is refused', async (_, make, words) => {
  await expect(checkZip(await make())).rejects.toThrow(words);
});

test('backslashes, unmarked UTF-8 and links within the folder are taken', async () => {
  expect(await checkZip(await edited({ 'lib/a.js': '' }, 'lib/', 'lib\\'))).toEqual(['lib/a.js']);
  expect(await checkZip(await withHeader({ 'é.js': '' }, 8, 0))).toEqual(['é.js']);
  expect(await checkZip(await zipOf({ 'bin/a': ['../a', LINK], a: '' }))).toEqual(['bin/a', 'a']);
});

test.each([
  [['index.js', 'Index.js'], 'Index.js', '', 'Index.js'],
  [['app/index.js'], './index.js', 'app/', 'app/index.js'],
  [['src/index.js'], 'src\\index.js', '', 'src/index.js'],
  [['index.mjs', 'lib/a.js'], 'index.handler', '', 'index.mjs'],
])('in %j the handler %s is found', (files, handler, folder, file) => {
  expect(entryPointOf(files, handler, 'nodejs')).toEqual({ folder, file });
});

test('a file of another language, and a version that only begins alike, are told apart', () => {
  expect(() => entryPointOf(['main.py'], 'main.py', 'nodejs')).toThrow('needs a python runtime');
  const python = runtimesOf([]).find(({ language }) => language === 'python');
  expect(['3.11.2', '3.12.0', '3.110.0'].map((it) => isVersionOf(python, it))).toEqual([
    true,
    false,
    false,
  ]);
});

test('a secret is masked line by line, in an error, and where the log is cut inside it', async () => {
  const limits = { timeoutSeconds: 1, memoryMb: 64, secrets: ['first-line\nsecond-line'] };
  const end = (text, more) =>
    outcomeOf(
      { exitCode: null, stopped: null, outcome: 'R1', output: Buffer.from(text), ...more },
      limits,
    );
  expect((await end('  second-line!')).logs).toBe('  ***!');
  expect((await end('then first-li', { stopped: 'output' })).logs).toBe('then ***');
  expect((await end('', { outcome: 'EError: first-line' })).statusReason).toBe(
    'Its handler threw Error: ***',
  );
  expect((await end('', { outcome: `R${'['.repeat(65)}${']'.repeat(65)}` })).status).toBe('FAILED');
});
