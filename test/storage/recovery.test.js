import { readdirSync, renameSync, truncateSync } from 'node:fs';
import { QUICK_ALERTS } from '../support/alerts.js';
import { Terminal } from '../support/command.js';
import { newDatabase } from '../support/databases.js';
import { eventually, longTest, refusal, until, useCloud, WAIT } from '../support/index.js';
import { homeOf, launchOn, newVolume, output, restore } from '../support/storage.js';

const cloud = useCloud({
  env: { ...QUICK_ALERTS, CLOUDYARD_VERIFY_HOURS: '24' },
  images: process.env.CLOUDYARD_LONG_TESTS ? ['postgres17'] : [],
});
let user, volume, path, instance;
beforeAll(async () => {
  // Verifications come when a test says that it is time.
  await cloud.sql(`UPDATE schedules SET next_at = NULL WHERE kind = 'verify-schedule'`);
  user = await cloud.newUser();
  volume = await newVolume(user, { name: 'uploads', backup_schedule: '@yearly' });
  path = `/volumes/${volume.id}`;
  instance = await launchOn(user, volume, { name: 'web' });
  await output(user, instance, 'echo first >/data/file');
});

const wake = (id) =>
  cloud.sql('UPDATE job_executions SET due_at = now() WHERE resource_id = $1', [id]);
async function makeDue({ id } = volume) {
  await cloud.sql('UPDATE volumes SET next_backup_at = now() WHERE id = $1', [id]);
  await wake(id);
}
const snapshotsOf = async ({ id }) =>
  (await user.get('/snapshots')).filter((it) => it.volume_id === id);
async function nextScheduled() {
  const { last_backup_at: before } = await user.get(path);
  await makeDue();
  await eventually(async () => (await user.get(path)).last_backup_at !== before);
  return (await snapshotsOf(volume)).at(-1);
}
/** Resolves once a round of scheduled verifications has ended. */
async function verificationRound() {
  await cloud.sql(`UPDATE schedules SET next_at = now() WHERE kind = 'verify-schedule'`);
  const busy = `SELECT FROM schedules WHERE kind = $1 AND next_at <= now()
    UNION ALL SELECT FROM job_executions WHERE kind = $1 AND due_at IS NOT NULL`;
  await eventually(async () => (await cloud.sql(busy, ['verify-schedule'])).length === 0, {
    withinMs: 90_000,
  });
  await cloud.sql(`UPDATE schedules SET next_at = NULL WHERE kind = 'verify-schedule'`);
}
const openAlertsAre = (expected) =>
  eventually(async () => {
    expect((await user.get('/alerts')).filter(({ status }) => status === 'open')).toMatchObject(
      expected,
    );
  });
const ageVerifications = () =>
  cloud.sql(`UPDATE snapshots SET verification = verification ||
    jsonb_build_object('at', now() - interval '25 hours') WHERE verification IS NOT NULL`);
async function passRetention({ id }) {
  await cloud.sql('UPDATE snapshots SET expires_at = now() WHERE id = $1', [id]);
  await wake(id);
  await cloud.idle(id);
}

test('on one host, risks says that all would stop, and that a volume has no backup', async () => {
  const { hosts, unprotected } = await user.get('/risks');
  expect(unprotected).toMatchObject([{ type: 'volume', name: 'uploads', backup: 'none' }]);
  expect(hosts).toMatchObject([
    {
      host_id: volume.host_id,
      notes: expect.arrayContaining([expect.stringContaining('no other host')]),
    },
  ]);
  expect(hosts[0].host_name).toBeUndefined();
  expect(await new Terminal(user).run('risks')).toMatch(
    /Would stop:[^]*instance +web +down[^]*Would be lost:[^]*volume +uploads +everything +none/,
  );
  expect(JSON.stringify(await (await cloud.newUser()).get('/risks'))).not.toContain(volume.id);
  const all = await new Terminal(cloud.operator).run('risks --all');
  expect(all).toMatch(
    new RegExp(`host local died[^]*uploads +${user.tenantId}[^]*control database`),
  );
});

test('a scheduled snapshot is taken, verified in its turn, and restores the files', async () => {
  const snapshot = await nextScheduled();
  const { next_backup_at: next, last_backup_at: last } = await user.get(path);
  expect([next, last]).toEqual([expect.stringContaining('-01-01T00:00:00'), snapshot.completed_at]);
  expect(
    (Date.parse(snapshot.expires_at) - Date.parse(snapshot.created_at)) / 86_400_000,
  ).toBeCloseTo(7);

  await verificationRound();
  expect((await user.get(`/snapshots/${snapshot.id}`)).verification).toMatchObject({
    status: 'PASSED',
  });
  expect(await cloud.leftovers(snapshot.id)).toEqual([]);
  const reader = await launchOn(user, await restore(user, snapshot));
  expect(await output(user, reader, 'cat /data/file')).toBe('first');

  const { hosts, unprotected } = await user.get('/risks');
  const onItsHost = { id: volume.id, backup: 'same_host', backup_taken_at: snapshot.created_at };
  expect(unprotected).toContainEqual(expect.objectContaining(onItsHost));
  expect(hosts[0].losses).toContainEqual(
    expect.objectContaining({ ...onItsHost, lost: 'everything' }),
  );
});

longTest(
  'a scheduled verification finds a damaged snapshot, and retention spares the last good one',
  async () => {
    const [good] = await snapshotsOf(volume);
    const damaged = await nextScheduled();
    const folder = cloud.data.file('blobs', 'snapshots', damaged.id);
    truncateSync(`${folder}/${readdirSync(folder)[0]}`, 20);
    await verificationRound();
    expect((await user.get(`/snapshots/${damaged.id}`)).verification).toBeUndefined();

    await ageVerifications();
    await verificationRound();
    expect(await user.get(`/snapshots/${damaged.id}`)).toMatchObject({
      status: 'ERROR',
      verification: { status: 'FAILED', finding: expect.stringContaining('damaged') },
    });
    await openAlertsAre([{ rule: 'backup_failed', resource_id: damaged.id }]);
    await passRetention(good);
    expect(await user.get(`/snapshots/${good.id}`)).toMatchObject({ status: 'AVAILABLE' });

    const later = await nextScheduled();
    await user.post(`/snapshots/${later.id}/verify`, undefined, WAIT);
    await openAlertsAre([]);
    await passRetention(good);
    await eventually(async () => (await user.try.get(`/snapshots/${good.id}`)).status === 404);
  },
);

test('a schedule is changed by the command or by a stack, and needs the permission to take snapshots', async () => {
  const wrong = await user.try.patch(path, { backup_schedule: 'nightly' });
  expect(refusal(wrong)).toMatchObject({ status: 400, message: expect.stringContaining('cron') });
  await user.post('/rbac/roles', { name: 'disks', permissions: ['volume:update'] });
  const member = await cloud.newMember(user, 'disks');
  expect((await member.try.patch(path, { backup_schedule: '@daily' })).status).toBe(403);

  const off = await new Terminal(user).json('volume update uploads --backup-schedule', '');
  expect([off.backup_schedule, off.next_backup_at]).toEqual([undefined, undefined]);
  const document = {
    kind: 'Volume',
    name: 'uploads',
    size_gb: 1,
    backup_schedule: '@yearly',
    backup_retention_days: 3,
  };
  await user.post('/stacks/runs', { resources: [document] }, WAIT);
  expect(await user.get(path)).toMatchObject({
    backup_schedule: '@yearly',
    backup_retention_days: 3,
  });
  expect((await user.post('/stacks/plan', { resources: [document] })).steps).toMatchObject([
    { action: 'none' },
  ]);
});

longTest('a schedule runs by the clock, also for an encrypted volume', async () => {
  const own = await newVolume(user, { backup_schedule: '* * * * *', kms_key_id: 'master' });
  await until(
    user,
    `/volumes/${own.id}`,
    { last_backup_at: expect.any(String) },
    { withinMs: 90_000 },
  );
  await user.patch(`/volumes/${own.id}`, { backup_schedule: '' });
  await verificationRound();
  expect(await snapshotsOf(own)).toMatchObject([
    { encrypted: true, verification: { status: 'PASSED' } },
  ]);
});

longTest(
  'while the blob store is away, the volume and an alert say that its backups fail',
  async () => {
    const blobs = cloud.data.file('blobs', 'markers');
    renameSync(blobs, `${blobs}.away`);
    await makeDue();
    await until(user, path, { backup_error: expect.stringContaining('blob store') });
    await openAlertsAre([{ rule: 'backup_failed', resource_id: volume.id }]);
    renameSync(`${blobs}.away`, blobs);
    await eventually(async () => !(await user.get(path)).backup_error, { withinMs: 90_000 });
    await openAlertsAre([]);
  },
);

longTest(
  'a scheduled snapshot that fails is recorded, removed, and tried again early',
  async () => {
    const broken = await newVolume(user, { backup_schedule: '@yearly' });
    truncateSync(`${homeOf(broken)}/${broken.id}.img`, 4096);
    await makeDue(broken);
    const failure = {
      backup_error: expect.any(String),
      last_backup_failure_at: expect.any(String),
    };
    const { next_backup_at: retry } = await until(user, `/volumes/${broken.id}`, failure, {
      withinMs: 90_000,
    });
    expect(Date.parse(retry) - Date.now()).toBeLessThan(5 * 60_000);
    await eventually(async () => expect(await snapshotsOf(broken)).toEqual([]));
    await user.delete(`/volumes/${broken.id}`, undefined, WAIT);
    expect(
      await cloud.sql('SELECT kind FROM job_executions WHERE resource_id = $1', [broken.id]),
    ).toEqual([]);
  },
);

longTest("a database's snapshot is verified on schedule too", async () => {
  const database = await newDatabase(user, 'postgres');
  const { id } = await user.post(`${database.path}/snapshots`, undefined, WAIT);
  await verificationRound();
  expect((await user.get(`/snapshots/${id}`)).verification).toMatchObject({ status: 'PASSED' });
});
