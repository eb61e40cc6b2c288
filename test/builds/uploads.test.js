// What the api alone decides about contexts and pushed images.
import { symlinkSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import {
  callRegistry,
  contextOf,
  digestOf,
  pushBlob,
  pushEmptyImage,
  tryUpload,
  upload,
  writeFolder,
} from '../support/builds.js';
import { Terminal } from '../support/command.js';
import { refusal, useCloud } from '../support/index.js';
import { pack } from 'tar-stream';

const cloud = useCloud({ roles: ['api'], docker: false });
let user, stranger;

beforeAll(async () => {
  [user, stranger] = [await cloud.newUser(), await cloud.newUser()];
});

const link = (linkname, type = 'symlink') => ({ type, linkname });
const saying = (text) => expect.stringContaining(text);

test('a context that breaks a rule is refused with the reason, and is not kept', async () => {
  const whole = await contextOf({ file: 'text' });
  const cases = [
    [await contextOf({ out: link('../outside') }), '"out" is a link to "../outside", which leaves'],
    [await contextOf({ out: link('/outside') }), 'which leaves the context'],
    [await contextOf({ 'a/up': link('..'), out: link('a/up/..') }), '"out" is a link'],
    [await contextOf({ out: link('../outside', 'link') }), 'which is no file of the context'],
    [await contextOf({ '../out': 'text' }), 'has a path that leaves the context'],
    [await contextOf({ pipe: { type: 'fifo' } }), 'is neither a file, a folder nor a link'],
    [whole.subarray(0, -12), 'is not a whole gzipped tar file'],
    [gzipSync('text'.repeat(500)), 'is not a whole gzipped tar file'],
    [Buffer.from('text'), 'is not a whole gzipped tar file'],
  ];
  for (const [bytes, message] of cases) {
    expect(refusal(await tryUpload(user, bytes))).toMatchObject({
      status: 400,
      message: saying(message),
    });
  }
  expect(refusal(await tryUpload(user, whole, digestOf('other'))).message).toContain('SHA-256');
  expect(await cloud.sql('SELECT FROM build_contexts')).toEqual([]);
});

test('a context past its limit is refused as soon as that shows', async () => {
  const archive = pack();
  archive.entry({ name: 'large', size: 3 * 2 ** 30 });
  expect(refusal(await tryUpload(user, gzipSync(archive.read())))).toMatchObject({
    status: 413,
    message: saying('is over 2048 MiB once it is unpacked'),
  });
});

test('the command names a link that leaves the folder, unless it is ignored', async () => {
  const folder = writeFolder({ Dockerfile: 'FROM scratch' });
  symlinkSync('../outside', `${folder}/out`);
  const terminal = new Terminal(user);
  expect(await terminal.try('build run app --no-wait', folder)).toMatchObject({
    code: 2,
    stderr: saying('"out" is a link to "../outside", which leaves the context'),
  });
  writeFolder({ '.dockerignore': 'out' }, folder);
  expect(await terminal.json('build run app --no-wait', folder)).toMatchObject({
    status: 'QUEUED',
  });
});

test("a build takes only its tenant's contexts, and only paths inside them", async () => {
  const context = await upload(user, { Dockerfile: 'FROM scratch' });
  expect((await stranger.try.post('/builds', { name: 'app', context })).status).toBe(404);
  for (const fields of [{ path: '/srv' }, { path: 'a/../..' }, { dockerfile: '../Dockerfile' }]) {
    const answer = await user.try.post('/builds', { name: 'app', context, ...fields });
    expect(refusal(answer).message).toContain('must be a relative path inside the context');
  }
});

const putManifest = async (who, ref, manifest) => {
  const answer = await callRegistry(who, 'PUT', `app/manifests/${ref}`, JSON.stringify(manifest));
  return answer.ok ? answer.status : (await answer.json()).errors[0].message;
};

test('an image has only layers that its tenant has pushed, and that its config names', async () => {
  const layer = await pushBlob(user, 'app', gzipSync('a layer'));
  const diffId = `sha256:${digestOf('a layer')}`;
  const configOf = (who) =>
    pushBlob(who, 'app', JSON.stringify({ rootfs: { diff_ids: [diffId] } }));
  const manifestOf = async (who, it) => ({
    schemaVersion: 2,
    config: await configOf(who),
    layers: [it],
  });
  expect(await putManifest(user, 'v1', await manifestOf(user, layer))).toBe(201);

  expect((await callRegistry(stranger, 'GET', `app/blobs/${layer.digest}`)).status).toBe(404);
  expect(await putManifest(stranger, 'v1', await manifestOf(stranger, layer))).toContain(
    'has not been uploaded',
  );
  const other = await pushBlob(stranger, 'app', gzipSync('another layer'));
  expect(await putManifest(stranger, 'v1', await manifestOf(stranger, other))).toContain(
    'not those that its config names',
  );
  const viewer = await cloud.newMember(user, 'viewer');
  const { key } = await viewer.post('/auth/keys', { name: 'reader' });
  const reader = viewer.with({ 'X-API-Key': key });
  expect((await callRegistry(reader, 'GET', 'app/manifests/v1')).status).toBe(200);
  expect((await callRegistry(reader, 'POST', 'app/blobs/uploads/')).status).toBe(403);
});

test("an index's tag goes to its image, and leaves the image that had it", async () => {
  const { id, digest } = await pushEmptyImage(user, 'app', 'v2');
  const manifests = [
    { digest: `sha256:${digestOf('-')}`, platform: { architecture: 'unknown' } },
    { digest, platform: { architecture: 'amd64' } },
  ];
  expect(await putManifest(user, 'v1', { schemaVersion: 2, manifests })).toBe(201);
  expect(await user.get('/images?name=app')).toMatchObject([
    { id, tags: ['v2', 'v1'] },
    { tags: [] },
  ]);
  await user.delete('/images/app:v1');
  expect((await callRegistry(user, 'GET', 'app/manifests/v2')).status).toBe(404);
});
