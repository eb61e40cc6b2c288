// Encryption at rest. What a reboot or an unable host does to it is in host-faults.test.js.
import { execFileSync, spawn } from 'node:child_process';
import { hkdfSync } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ADVISORY_LOCKS, DataKey } from '#platform';
import { eventually, launch, refusal, sandboxedTest, useCloud, WAIT } from '../support/index.js';
import { backingBytesOf, homeOf, launchOn, newVolume, output } from '../support/storage.js';
import { restore, snapshotOf } from '../support/storage.js';
import { expectNowhere } from '../support/stored.js';
import { hasVault, useVault, vaultTest } from '../support/vault.js';

const vault = useVault('encryption');
const sandboxedVaultTest = hasVault ? sandboxedTest : vaultTest;
const cloud = useCloud({ env: vault.env });
/** Amid random bytes, zstd leaves them as they are. */
const MARKERS = ['marker-in-a-file', 'marker-in-a-name'];
const SUM = 'cd /data; sha256sum *';
let user, kms_key_id, volume, control, instance, sum, snapshot;

beforeAll(async () => {
  user = await cloud.newUser();
  kms_key_id = hasVault
    ? `vault:transit/${await vault.addKey(`${user.tenantId}-disks`)}`
    : 'master';
  [volume, control] = await Promise.all([newVolume(user, { kms_key_id }), newVolume(user)]);
  instance = await launch(user, {
    volumes: [
      { volume_id: volume.id, mount_path: '/data' },
      { volume_id: control.id, mount_path: '/control' },
    ],
    cmd: ['sleep', '600'],
  });
  const noise = 'head -c 400000 /dev/urandom';
  const fill = `{ ${noise}; echo ${MARKERS[0]}; ${noise}; } | tee /control/${MARKERS[1]} >/data/${MARKERS[1]}`;
  sum = await output(user, instance, `${fill}; sync -f /data /control; ${SUM}`);
});

const markersIn = (bytes) => MARKERS.filter((marker) => bytes.includes(marker));
const filesIn = (folder) => readdirSync(folder).map((name) => join(folder, name));
const partsOf = ({ id }) => filesIn(cloud.data.file('blobs', 'snapshots', id));
const blobOf = (snapshot) => Buffer.concat(partsOf(snapshot).map((part) => readFileSync(part)));

sandboxedTest(
  'nothing written is found in the backing file or the snapshot, as it is without a key',
  async () => {
    const snapshots = await Promise.all([volume, control].map((it) => snapshotOf(user, it)));
    [snapshot] = snapshots;
    for (const [encrypted, plain] of [[volume, control], snapshots]) {
      expect([encrypted, plain]).toMatchObject([
        { encrypted: true, kms_key_id },
        { encrypted: false },
      ]);
    }
    expect([volume, control].map(backingBytesOf).map(markersIn)).toEqual([[], MARKERS]);
    const [hidden, open] = snapshots.map(blobOf).map(markersIn);
    expect([hidden, open]).toEqual([[], expect.arrayContaining([MARKERS[0]])]);
  },
);

async function kernelKeyOf({ id }) {
  const [row] = await cloud.sql('SELECT * FROM data_keys WHERE id = $1', [id]);
  const dataKey = (await vault.decrypt(row.transit_key, row.transit_ciphertext)).subarray(0, 32);
  return new DataKey(dataKey).derive('fscrypt', 64);
}

sandboxedTest('a disk has no feature that Linux 5.10 lacks', () => {
  const superblockOf = (disk, bytes) =>
    execFileSync('head', ['-c', `${bytes}`, join(homeOf(disk), `${disk.id}.img`)]);
  const ext4 = {
    compatible: superblockOf(volume, 2048).readUInt32LE(1024 + 0x5c),
    orphanFile: 0x1000,
  };
  expect(ext4.compatible & ext4.orphanFile).toBe(0);
  // These are ftype, sparse inodes, meta_uuid and bigtime.
  const xfs = { incompatible: superblockOf(control, 512).readUInt32BE(216), known: 0b1111 };
  expect(xfs.incompatible & ~xfs.known).toBe(0);
});

sandboxedVaultTest(
  'it grows through a restart of its instance, and Docker stores its key nowhere',
  async () => {
    const key = await kernelKeyOf(volume);
    const identifier = Buffer.from(hkdfSync('sha512', key, '', 'fscrypt\0\x01', 16));
    expect(backingBytesOf(volume).includes(identifier)).toBe(true);

    // With the disk's lock taken, the helper waits, and can be looked at.
    const locker = spawn('flock', [join(homeOf(volume), 'lock'), 'sh', '-c', 'echo; exec cat']);
    await once(locker.stdout, 'data');
    const growth = user.post(`/volumes/${volume.id}/resize`, { size_gb: 2 }, WAIT);
    let stored;
    try {
      const [helper] = await eventually(async () => {
        const helpers = await cloud.containers(volume.id);
        expect(helpers).toMatchObject([{ State: 'running' }]);
        return helpers;
      });
      const folder = join((await cloud.docker.info()).DockerRootDir, 'containers', helper.Id);
      stored = execFileSync('tar', ['-c', '-C', folder, '.']);
      expect(await user.get(`/instances/${instance.id}`)).toMatchObject({ status: 'STARTING' });
    } finally {
      locker.stdin.end();
    }
    expect(await growth).toMatchObject({ size_gb: 2, status_reason: '', encrypted: true });
    expect(await eventually(() => output(user, instance, SUM))).toBe(sum);
    const bytes = await output(user, instance, 'echo $(($(stat -fc %b*%S /data)))');
    expect(bytes / 2 ** 30).toBeCloseTo(2, 0);

    expect(stored.includes('resize2fs')).toBe(true);
    for (const form of [key, key.toString('base64'), key.toString('hex')]) {
      expect([stored.includes(form), backingBytesOf(volume).includes(form)]).toEqual([
        false,
        false,
      ]);
    }
    await expectNowhere(cloud, key.toString('base64'));
  },
);

sandboxedTest('its snapshot outlives it and its key, and is restored encrypted', async () => {
  await user.delete(`/instances/${instance.id}`, undefined, WAIT);
  const [copy] = await Promise.all([
    user.delete(`/volumes/${volume.id}`, undefined, WAIT).then(() => restore(user, snapshot)),
    user.delete(`/volumes/${control.id}`, undefined, WAIT),
  ]);
  expect(copy).toMatchObject({ status: 'AVAILABLE', encrypted: true, kms_key_id });
  // A worker that dies between mounting and unlocking leaves it so, with no path to start on.
  const remount = `umount mnt && mount -o loop ${copy.id}.img mnt && ls mnt/sealed && ! test -d mnt/data`;
  const names = await eventually(() =>
    execFileSync('flock', ['lock', 'sh', '-c', remount], { cwd: homeOf(copy), encoding: 'utf8' }),
  );
  expect(names).toMatch(/^\S{20,}\n$/);
  expect(await output(user, await launchOn(user, copy), SUM)).toBe(sum);
  expect(markersIn(backingBytesOf(copy))).toEqual([]);
  const keys = await cloud.sql('SELECT id FROM data_keys');
  expect(keys.map(({ id }) => id).sort()).toEqual([copy.id, snapshot.id].sort());
});

sandboxedTest(
  'a growth that is cut off in the middle of the superblock loses nothing',
  async () => {
    const torn = await restore(user, snapshot);
    const cutOff = `! mountpoint -q mnt || umount mnt
    test -z "$(losetup --associated $0)"
    test -f superblock || head -c 2048 $0 >superblock
    printf torn | dd of=$0 bs=1 seek=2044 conv=notrunc status=none`;
    const args = ['lock', 'sh', '-ec', cutOff, `${torn.id}.img`];
    await eventually(() => execFileSync('flock', args, { cwd: homeOf(torn) }));

    const grown = await user.post(`/volumes/${torn.id}/resize`, { size_gb: 2 }, WAIT);
    expect(grown).toMatchObject({ status: 'AVAILABLE', status_reason: '' });
    expect(await output(user, await launchOn(user, torn), SUM)).toBe(sum);
    expect(readdirSync(homeOf(torn))).not.toContain('superblock');
  },
);

sandboxedVaultTest(
  'without its provider nothing is made, and a changed snapshot is not restored',
  async () => {
    await vault.seal();
    const request = { name: 'refused', size_gb: 1, kms_key_id };
    expect(refusal(await user.try.post('/volumes', request))).toMatchObject({ status: 503 });
    expect((await user.try.get('/volumes/refused')).status).toBe(404);
    await vault.recover();

    const changed = blobOf(snapshot);
    changed[1000] ^= 1;
    writeFileSync(partsOf(snapshot)[0], changed);
    expect(await restore(user, snapshot, { kms_key_id: 'master' })).toMatchObject({
      status: 'ERROR',
      status_reason: expect.stringMatching(/is damaged: (encrypted frame 1|its checksum)/),
      kms_key_id: 'master',
    });
    await user.delete(`/snapshots/${snapshot.id}`, undefined, WAIT);
    expect(await cloud.sql('SELECT 1 FROM data_keys WHERE id = $1', [snapshot.id])).toEqual([]);
  },
);

vaultTest('no lock that other tenants need is held while the provider is asked', async () => {
  const held = [];
  const locks = `SELECT classid, objid FROM pg_locks
                 WHERE locktype = 'advisory' AND objid <> ${ADVISORY_LOCKS.leader}`;
  const [host] = await cloud.operator.get('/admin/hosts');
  // With a limit to heed, placing takes the lock on the hosts.
  await cloud.operator.patch(`/admin/hosts/${host.id}`, { cpu_overcommit: 100 });
  vault.onRequest = async () => held.push(...(await cloud.sql(locks)));
  // The workers' own locks are no concern here, and the database is not to be made.
  const api = await cloud.spawn('api');
  await cloud.api.kill('SIGTERM');
  const tenant = user.with({ Prefer: 'wait=0' }, api.url);
  vault.requests = [];
  const request = { name: 'sealed', engine: 'postgres', allocated_storage: 1, kms_key_id };
  await tenant.post('/databases', request);
  await tenant.post('/databases/sealed/replicas', { name: 'sealed-2' });
  await tenant.post('/volumes', { name: 'sealed', size_gb: 1, kms_key_id });
  expect(vault.requests.filter((it) => it.includes('encrypt'))).toHaveLength(4);
  expect(held).toEqual([]);
});
