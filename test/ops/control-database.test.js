import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { addStandby, backUp, now } from '../support/control-database.js';
import {
  addNote,
  connectionOf,
  createNotes,
  eventuallyHas,
  newDatabase,
  newReplica,
  notesOf,
  settled,
} from '../support/databases.js';
import {
  Cloud,
  eventually,
  launch,
  longTest,
  sandboxedTest,
  TOOLBOX,
  until,
  WAIT,
} from '../support/index.js';
import { KINDS, newShare, poolFilled, survey } from '../support/shared.js';
import { launchOn, newVolume, output, snapshotOf } from '../support/storage.js';

let cloud;
beforeEach(() => (cloud = new Cloud()));
afterEach(async () => {
  const errors = cloud.errorsLogged();
  await cloud.stop();
  expect(errors).toEqual([]);
});

longTest('what was made after the time of a restore stays until an operator decides', async () => {
  await cloud.start({ shared: ['postgres'], env: { CLOUDYARD_SHARED_POOL: '1' } });
  const user = await cloud.newUser();
  const restoreTo = await backUp(cloud);
  const old = await eventually(() => launch(user, { name: 'old' }));
  await output(user, old, 'echo kept >/note');
  await poolFilled(cloud, 1);
  const time = await now(cloud);

  const vpc = await user.post('/vpcs', { name: 'late' }, WAIT);
  const volume = await newVolume(user);
  const late = await launchOn(user, volume);
  const share = await newShare(user, 'database');
  await KINDS.database.write(share, 'only copy');
  const held = () => Promise.all([vpc, volume, late].map(({ id }) => cloud.leftovers(id)));
  const before = await held();
  await restoreTo(time);

  expect(await user.get('/instances')).toMatchObject([{ id: old.id }]);
  expect(await output(user, old, 'cat /note')).toBe('kept');
  await survey(cloud);
  const orphans = await eventually(async () => {
    const all = await cloud.operator.get('/admin/orphans');
    expect(all).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ type: 'network', resource_id: vpc.id }),
        expect.objectContaining({ type: 'volume', resource_id: volume.id }),
        expect.objectContaining({ type: 'container', resource_id: late.id }),
        expect.objectContaining({ type: 'share', name: share.username }),
      ]),
    );
    return all;
  });

  // Nothing new is given what an orphan has.
  expect((await user.post('/vpcs', { name: 'new' }, WAIT)).cidr_block).not.toBe(vpc.cidr_block);
  expect(await launch(user)).toMatchObject({ status: 'RUNNING' });
  expect((await newShare(user, 'database')).username).not.toBe(share.username);
  expect(await held()).toEqual(before);
  expect(await output(user, old, `curl -sm 5 ${late.private_ip}`)).toContain(late.name);
  expect(await KINDS.database.read(share)).toBe('only copy');

  const [first, ...others] = orphans;
  expect(await cloud.operator.get('/admin/strays')).toContainEqual(first);
  await cloud.operator.delete(`/admin/strays/${first.id}`);
  for (const { id } of others) await cloud.operator.try.delete(`/admin/orphans/${id}`);
  await eventually(async () => expect(await cloud.operator.get('/admin/orphans')).toEqual([]));
  expect(await held()).toEqual([[], [], []]);
  await expect(KINDS.database.read(share)).rejects.toThrow(/authentication failed/);
});

longTest('a restore to before a promotion keeps the rows of both databases', async () => {
  await cloud.start({ images: ['postgres17'] });
  const user = await cloud.newUser();
  const restoreTo = await backUp(cloud);
  const first = await eventually(() => newDatabase(user, 'postgres'));
  await createNotes(first.connection);
  const second = await newReplica(user, first);
  const time = await now(cloud);
  await user.post(`${second.path}/promote`, undefined, WAIT);
  await addNote(first.connection, 1);
  await addNote(await connectionOf(user, second), 2);
  await restoreTo(time);

  await until(user, first.path, { status_reason: expect.stringContaining('Promote the replica') });
  await user.post(`${second.path}/promote`, undefined, WAIT);
  for (const [store, notes] of [
    [first, [1]],
    [second, [2]],
  ]) {
    await settled(user, store, { role: 'PRIMARY' });
    await eventuallyHas(await connectionOf(user, store), notes);
  }
});

longTest('a volume that was being restored at that time is not filled a second time', async () => {
  await cloud.start({ roles: ['api', 'worker'] });
  const user = await cloud.newUser();
  const restoreTo = await backUp(cloud);
  const snapshot = await snapshotOf(user, await eventually(() => newVolume(user)));
  await cloud.workers[0].kill('SIGTERM');
  const request = { new_volume_name: 'copy' };
  const copy = await user.post(`/snapshots/${snapshot.id}/restore`, request);
  const time = await now(cloud);
  await cloud.spawn('worker');
  await until(user, `/volumes/${copy.id}`, { status: 'AVAILABLE' });
  const writer = await launchOn(user, copy);
  await output(user, writer, 'echo since >/data/note');
  await user.delete(`/instances/${writer.id}`, undefined, WAIT);
  await restoreTo(time);

  await until(user, `/volumes/${copy.id}`, { status: 'AVAILABLE' });
  expect(await output(user, await launchOn(user, copy), 'cat /data/note')).toBe('since');
});

longTest('a restore to before a switchover keeps the real primary, and its rows', async () => {
  await cloud.start({ images: ['postgres17'] });
  const user = await cloud.newUser();
  const restoreTo = await backUp(cloud);
  const first = await eventually(() => newDatabase(user, 'postgres'));
  const second = await newReplica(user, first);
  await createNotes(first.connection);
  const time = await now(cloud);
  await user.post(`${second.path}/switchover`, undefined, WAIT);
  await settled(user, first, { role: 'REPLICA', is_streaming: true });
  await addNote(first.connection, 1);
  await restoreTo(time);

  await settled(user, second, { role: 'PRIMARY' });
  await settled(user, first, { role: 'REPLICA', is_streaming: true });
  const connection = await connectionOf(user, second);
  await eventually(() => addNote(connection, 2));
  expect(await notesOf(connection)).toEqual([1, 2]);
  await eventuallyHas(await connectionOf(user, first), [1, 2]);
});

sandboxedTest('work that was accepted before Postgres failed over is done once after', async () => {
  // The one address that an operator moves from server to server.
  let target, standby;
  const front = createServer((client) => {
    const server = connect(new URL(target).port, '127.0.0.1');
    client.on('error', () => server.destroy()).pipe(server);
    server.on('error', () => client.destroy()).pipe(client);
  });
  await once(front.listen(0, '127.0.0.1'), 'listening');
  const seed = (url) => {
    target = url;
    cloud.env.DATABASE_URL = url.replace(/:\d+\//, `:${front.address().port}/`);
  };
  try {
    await cloud.start({ roles: ['api', 'worker'], seed });
    const user = await cloud.newUser();
    standby = await addStandby(cloud);
    const accepted = await user.post('/instances', { name: 'before', image: TOOLBOX });
    await cloud.postgres.stop();
    target = standby.url;
    expect((await user.try.post('/queues', { name: 'early' })).status).toBe(503);
    expect((await user.try.get('/health/ready')).status).toBe(503);

    await standby.promote();
    await until(user, `/instances/${accepted.id}`, { status: 'RUNNING' });
    expect(await cloud.containers(accepted.id)).toHaveLength(1);
    expect(await launch(user)).toMatchObject({ status: 'RUNNING' });
    expect(await cloud.operator.get('/admin/orphans')).toEqual([]);
    expect(cloud.processes.map(({ isAlive }) => isAlive)).toEqual([true, true]);
  } finally {
    await Promise.all(cloud.processes.map((server) => server.kill()));
    await standby?.stop();
    front.close();
  }
});
