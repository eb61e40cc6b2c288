import {
  baseImagesOf,
  withBaseNames,
} from '#dist/libs/resources/builds/dockerfiles/base-images.js';
import { generateDockerfile } from '#dist/libs/resources/builds/dockerfiles/generated-dockerfile.js';

test.each([
  ['ARG V=20\nfrom node:$V', {}, ['node:20']],
  [
    'ARG V=20\nFROM --platform=$BUILDPLATFORM node:${V}-slim',
    { args: { V: '22' } },
    ['node:22-slim'],
  ],
  ['ARG V\nFROM "node:${V:-18}"', {}, ['node:18']],
  [
    'FROM a AS One\nFROM unused\nFROM scratch\nCOPY --from=one / /\nCOPY --from=b / /',
    {},
    ['b', 'a'],
  ],
  ['FROM a AS one\nFROM b', { target: 'one' }, ['a']],
  ['FROM a\nFROM b\nRUN --mount=type=bind,from=0,target=/a true', {}, ['b', 'a']],
  ['FROM a\nRUN <<END\nFROM text\nEND', {}, ['a']],
  ['# escape=`\nFROM `\n  a\nRUN dir c:\\', {}, ['a']],
])('%j with %j needs only the images of the stages that it uses', (text, choice, images) => {
  expect(baseImagesOf(text, { args: {}, ...choice })).toEqual(images);
});

test.each([
  ['RUN true\nFROM a', 'Line 1 of the Dockerfile comes before any FROM.'],
  ['FROM a\n\nFROM $UNSET', 'Line 3 of the Dockerfile names ""'],
  ['FROM', 'Line 1 of the Dockerfile names ""'],
  ['FROM oci:/folder', 'neither a stage nor an image name'],
])('%j is refused by its line', (text, message) => {
  expect(() => baseImagesOf(text, { args: {} })).toThrow(message);
});

test('only images are renamed, and not a stage that has the name of one', () => {
  const text = (image, link) =>
    `ARG A=nginx\nFROM ${image} AS nginx\nFROM nginx\nCOPY ${link} --from=nginx / /\n# 😀\nRUN --mount=from=${image},target=/m true`;
  const names = new Map([['nginx:1', 'base']]);
  expect(withBaseNames(text('${A}:1', '--link'), { args: {} }, names)).toBe(text('base', ''));
});

const folderOf = (names, fields) => ({ names: new Set(names), ...fields });

test.each([
  [folderOf(['server.js'], { packageJson: '{}' }), 'CMD ["node","server.js"]'],
  [folderOf([], { packageJson: '{"scripts": {"start": "next start"}}' }), 'CMD ["npm","start"]'],
  [folderOf([], { packageJson: '{"main": "a\\nRUN b"}' }), 'CMD ["node","a\\nRUN b"]'],
  [folderOf(['app.py']), 'CMD ["python3","app.py"]'],
  [folderOf(['requirements.txt'], { procfile: 'web: serve $PORT' }), '"-c","serve $PORT"]'],
])('a generated Dockerfile starts the application, and exposes its PORT: %#', (folder, cmd) => {
  const dockerfile = generateDockerfile(folder);
  expect(dockerfile).toContain(cmd);
  expect(dockerfile).toMatch(/^ENV PORT=(\d+)\nEXPOSE \1$/m);
});

test.each([
  [folderOf([], { packageJson: '{' }), 'its package.json is not JSON'],
  [folderOf([], { packageJson: '{}' }), 'Add a start script'],
  [folderOf(['requirements.txt']), 'Add a Procfile'],
])('a folder that cannot be started is refused with the remedy: %#', (folder, message) => {
  expect(() => generateDockerfile(folder)).toThrow(message);
});
