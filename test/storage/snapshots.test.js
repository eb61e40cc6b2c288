import { existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, longTest, refusal, until, useCloud, WAIT } from '../support/index.js';
import { startS3 } from '../support/objects.js';
import {
  FILL,
  launchOn,
  LISTING,
  newVolume,
  output,
  restore,
  snapshotOf,
} from '../support/storage.js';

const cloud = useCloud({ roles: ['api', 'worker'] });
let user, volume, instance, listing;
beforeAll(async () => {
  user = await cloud.newUser();
  volume = await newVolume(user);
  instance = await launchOn(user, volume);
  await output(user, instance, FILL);
  listing = await output(user, instance, LISTING);
});

const folderOf = ({ id }) => cloud.data.file('blobs', 'snapshots', id);
const partsOf = (snapshot) =>
  readdirSync(folderOf(snapshot))
    .sort()
    .map((it) => join(folderOf(snapshot), it));

async function listingOf(restored, script = LISTING) {
  const reader = await launchOn(user, restored);
  const text = await output(user, reader, script);
  await user.delete(`/instances/${reader.id}`, undefined, WAIT);
  await user.delete(`/volumes/${restored.id}`, undefined, WAIT);
  return text;
}

test('a restored volume is identical, byte for byte, with its owners, modes, times and links', async () => {
  const snapshot = await snapshotOf(user, volume);
  expect(snapshot).toMatchObject({ status: 'AVAILABLE', volume_name: volume.name, size_gb: 1 });
  expect(partsOf(snapshot)).toHaveLength(2);
  expect(listing).toContain('1234:5678 4751 2');

  // A launch is accepted while its volume is still being restored, and waits for it.
  const restoring = await user.post(
    `/snapshots/${snapshot.id}/restore`,
    { new_volume_name: 'larger', size_gb: 2 },
    { Prefer: 'wait=0' },
  );
  expect(restoring).toMatchObject({ status: 'CREATING', size_gb: 2 });
  expect(await listingOf(restoring)).toBe(listing);

  await user.delete(`/snapshots/${snapshot.id}`, undefined, WAIT);
  expect(existsSync(folderOf(snapshot))).toBe(false);
  expect(await cloud.leftovers(snapshot.id)).toEqual([]);
});

test('a snapshot shows one instant of a volume that is being written, and outlives the volume', async () => {
  const busy = await newVolume(user);
  const writer = await launchOn(user, busy);
  // Each round adds a line to every file in turn, so at any instant they differ by one at most.
  const rounds = 'while :; do for f in a m z; do echo x >>/data/$f/log; done; done';
  const ballast =
    'for f in a m z; do mkdir /data/$f; head -c 9000000 /dev/urandom >/data/$f/b; done';
  await output(user, writer, `${ballast}; ${rounds} >/dev/null 2>&1 &`);
  const snapshot = await snapshotOf(user, busy);
  const count = 'for f in a m z; do wc -l </data/$f/log; done';
  const later = Number((await output(user, writer, count)).split('\n')[0]);
  await user.delete(`/instances/${writer.id}`, undefined, WAIT);
  await user.delete(`/volumes/${busy.id}`, undefined, WAIT);

  const [a, m, z] = (await listingOf(await restore(user, snapshot), count)).split('\n').map(Number);
  expect([a >= m, m >= z, a - z <= 1, z > 0, later > a]).toEqual(Array(5).fill(true));
});

test('a damaged snapshot is refused by name, leaves no disk, and serves again once it is mended', async () => {
  const snapshot = await snapshotOf(user, volume);
  const [first, last] = partsOf(snapshot);
  const whole = new Map([first, last].map((part) => [part, readFileSync(part)]));
  const flipped = Buffer.from(whole.get(first));
  flipped[5_000_000] ^= 1;
  const { used_storage_gb } = await user.get(`/tenants/${user.tenantId}/quota`);

  for (const [damage, words] of [
    [() => writeFileSync(first, flipped), 'its checksum does not match'],
    [() => truncateSync(last, 20), 'part 2 of 2 is cut short'],
  ]) {
    damage();
    const reason = `The snapshot ${snapshot.id} of the volume "${volume.name}" is damaged: ${words}.`;
    const spoilt = await restore(user, snapshot);
    expect(spoilt).toMatchObject({ status: 'ERROR', status_reason: reason });
    expect(
      refusal(
        await user.try.post(`/snapshots/${snapshot.id}/restore`, { new_volume_name: 'again' }),
      ),
    ).toMatchObject({
      status: 400,
      message: expect.stringContaining(reason),
    });
    await eventually(async () => expect(await cloud.leftovers(spoilt.id)).toEqual([]));
    expect(await user.get(`/tenants/${user.tenantId}/quota`)).toMatchObject({ used_storage_gb });

    const { id } = await eventually(async () => {
      const letters = await cloud.operator.get('/admin/dead-letters');
      return letters.find(({ resource_id }) => resource_id === snapshot.id) ?? false;
    });
    for (const [part, bytes] of whole) writeFileSync(part, bytes);
    await cloud.operator.post(`/admin/dead-letters/${id}/redrive`);
    await until(user, `/snapshots/${snapshot.id}`, { status: 'AVAILABLE', status_reason: '' });
  }
});

longTest(
  'a worker with another blob store waits and says why, and what is in use cannot be deleted',
  async () => {
    const snapshot = await snapshotOf(user, volume);
    const spare = await newVolume(user);
    await cloud.workers[0].kill('SIGTERM');
    const stray = await cloud.spawn('worker', { CLOUDYARD_BLOB_STORE: cloud.data.file('other') });
    const atOnce = { Prefer: 'wait=0' };
    const pending = await user.post('/snapshots', { volume_id: spare.id }, atOnce);
    const restoring = await user.post(
      `/snapshots/${snapshot.id}/restore`,
      { new_volume_name: 'late' },
      atOnce,
    );
    const waiting = { status: 'CREATING', status_reason: expect.stringContaining('BLOB_STORE') };
    await until(user, `/snapshots/${pending.id}`, waiting);
    await until(user, `/volumes/${restoring.id}`, waiting);
    expect(stray.logs.map(({ msg }) => msg)).toContain('this process cannot use the blob store');

    for (const [method, path, body, status, words] of [
      ['delete', `/volumes/${spare.id}`, undefined, 400, 'is being taken'],
      ['delete', `/snapshots/${snapshot.id}`, undefined, 409, 'is being restored'],
      [
        'post',
        `/snapshots/${pending.id}/restore`,
        { new_volume_name: 'early' },
        400,
        'is CREATING',
      ],
    ]) {
      const message = expect.stringContaining(words);
      expect(refusal(await user.try[method](path, body))).toMatchObject({ status, message });
    }

    await stray.kill('SIGTERM');
    await cloud.spawn('worker');
    await until(user, `/snapshots/${pending.id}`, { status: 'AVAILABLE', status_reason: '' });
    await until(user, `/volumes/${restoring.id}`, { status: 'AVAILABLE', status_reason: '' });
  },
);

longTest('snapshots go to an S3 bucket, come back whole, and are deleted from it', async () => {
  const s3 = await startS3(cloud.data.file('s3'));
  const endpoint = s3.env.CLOUDYARD_S3_ENDPOINT;
  const keys = async () =>
    [...(await (await fetch(`${endpoint}/backups`)).text()).matchAll(/<Key>(.*?)</g)].map(
      ([, key]) => key,
    );
  try {
    await cloud.workers[0].kill('SIGTERM');
    await cloud.sql('UPDATE installation SET blob_marker = NULL');
    await cloud.spawn('worker', s3.env);
    const snapshot = await snapshotOf(user, volume);
    const part = expect.stringContaining(`cloud/snapshots/${snapshot.id}/`);
    const marker = expect.stringContaining('cloud/markers/');
    expect(await keys()).toEqual([marker, part, part]);
    expect(await listingOf(await restore(user, snapshot))).toBe(listing);

    await fetch(`${endpoint}/backups/${(await keys())[1]}`, { method: 'DELETE' });
    expect((await restore(user, snapshot)).status_reason).toContain('part 1 of 2 is missing');
    await user.delete(`/snapshots/${snapshot.id}`, undefined, WAIT);
    expect(await keys()).toEqual([marker]);
  } finally {
    await cloud.workers[0].kill('SIGTERM');
    await s3.close();
  }
});
