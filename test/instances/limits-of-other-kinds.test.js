// The limits of the workloads that are not instances.
import { containerOf as nodeContainerOf, newCluster, trustedUser } from '../support/clusters.js';
import {
  containerOf,
  eventsOf,
  newDatabase,
  remove,
  runIn,
  settled,
} from '../support/databases.js';
import { eventually, longTest, until, WAIT } from '../support/index.js';
import { configOf, newPipeline, serveGit, start } from '../support/pipelines.js';
import { bandwidthOf, useSmallDiskCloud } from '../support/small-disk.js';

const RESERVE_MB = 256;
const cloud =
  process.env.CLOUDYARD_LONG_TESTS &&
  useSmallDiskCloud({
    images: ['git', 'postgres17', 'swarm'],
    env: { CLOUDYARD_DISK_RESERVE_MB: `${RESERVE_MB}` },
  });

const FILLING = expect.stringContaining("was filling its host's disk");
const writeWithoutEnd = (folder) =>
  `n=0; while :; do n=$((n + 1)); dd if=/dev/zero of=${folder}/$n bs=1M count=16 conv=fsync; done`;
const inBackground = (container, script) =>
  container.exec({ Cmd: ['sh', '-c', script] }).then((exec) => exec.start({ Detach: true }));
const expectLimited = (container) =>
  eventually(async () => expect(await bandwidthOf(container)).toEqual([1000, 1000]));

longTest('a pipeline run that fills its workspace fails, and frees it', async () => {
  const user = await cloud.newUser();
  await serveGit(user);
  const step = `until [ -e /go ]; do sleep 0.1; done; ${writeWithoutEnd('/workspace')}`;
  const run = await start(user, await newPipeline(user, configOf([step])));
  const container = await eventually(async () => {
    const running = (await cloud.containers(run.id)).filter(({ State }) => State === 'running');
    return cloud.docker.getContainer(running.find(({ Image }) => Image.includes('toolbox')).Id);
  });
  await expectLimited(container);

  await cloud.leaveFree(3);
  await inBackground(container, 'touch /go');
  await until(user, `/pipelines/runs/${run.id}`, { status: 'FAILED', status_reason: FILLING });
  expect(cloud.freeMb).toBeGreaterThan(2 * RESERVE_MB);
});

longTest("a database that fills its host's disk is stopped, and can be started again", async () => {
  const user = await cloud.newUser();
  const database = await newDatabase(user, 'postgres', { allocated_storage: 4 });
  const server = await containerOf(cloud, user, database);
  await expectLimited(server);

  await cloud.leaveFree(3);
  const [{ Destination }] = (await server.inspect()).Mounts;
  await runIn(server, `mkdir ${Destination}/filler`);
  await inBackground(server, writeWithoutEnd(`${Destination}/filler`));
  await until(user, database.path, { status: 'STOPPED', status_reason: FILLING });
  expect(await eventsOf(cloud, database)).toContain('DATABASE_DISK_LIMIT_REACHED');
  expect(cloud.freeMb).toBeGreaterThan(0);

  cloud.giveBack();
  await user.post(`${database.path}/start`, undefined, WAIT);
  await settled(user, database);
  await expectLimited(await containerOf(cloud, user, database));
  await remove(user, database);
});

longTest("a cluster's node that fills the disk stays down until there is room", async () => {
  const user = await trustedUser(cloud);
  const cluster = await newCluster(user);
  const node = (await cluster.nodes()).at(-1);
  const container = await nodeContainerOf(cloud, cluster, node);
  await expectLimited(container);

  await cloud.leaveFree(3);
  const [{ Destination }] = (await container.inspect()).Mounts;
  await inBackground(container, writeWithoutEnd(Destination));
  await until(user, cluster.path, { status_reason: FILLING });
  await eventually(async () => expect((await container.inspect()).State.Status).toBe('exited'));

  cloud.giveBack();
  await cluster.whole(2);
  await expectLimited(await nodeContainerOf(cloud, cluster, node));
});
