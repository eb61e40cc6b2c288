// A plain worker on an engine that begins with no image, and whose disk is small.
import { execFileSync } from 'node:child_process';
import { mkdirSync, statfsSync, writeFileSync } from 'node:fs';
import { cachedFilesystemOf, OwnEngine } from '#dist/apps/cli/src/local/index.js';
import { Terminal } from '../support/command.js';
import { Cloud, eventually, launch, longTest, scratch, until, WAIT } from '../support/index.js';
import { anHourLater, PublicRegistry } from '../support/registry.js';
import { isSandboxed } from '../support/sandbox.js';

const MB = 2 ** 20;
const WANTED_FREE_MB = 300;
const PATIENT = { withinMs: 120_000 };
const SLEEP = ['sleep', '600'];

const isRun = process.env.CLOUDYARD_LONG_TESTS && isSandboxed;
const cloud = new Cloud();
let disk, engine, registry, user, cli;

beforeAll(async () => {
  if (!isRun) return;
  const data = scratch();
  disk = data.file('docker');
  mkdirSync(disk);
  execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=1500m', 'tmpfs', disk]);
  engine = new OwnEngine(data);
  await engine.start();
  await cloud.start({
    machine: { socket: engine.host },
    env: { CLOUDYARD_IMAGE_CLEANUP_FREE_MB: `${WANTED_FREE_MB}` },
  });
  user = await cloud.newUser();
  cli = new Terminal(cloud.operator, { DOCKER_HOST: engine.host });
});
afterAll(async () => {
  if (!isRun) return;
  await cloud.stop();
  await Promise.all([registry?.stop(), engine.stop()]);
  execFileSync('umount', ['--lazy', disk]);
});
afterEach(() => expect(cloud.errorsLogged()).toEqual([]));

const tags = async () => (await cloud.docker.listImages()).flatMap((it) => it.RepoTags).sort();
const diagnosis = async () =>
  JSON.parse((await cli.try('-o json doctor')).stdout).find(({ check }) => check === 'images');

longTest('a worker builds the images that every host needs, and no other', async () => {
  const needed = ['disks', 'haproxy', 'toolbox'].map((name) => `cloudyard/${name}:latest`);
  await eventually(async () => expect(await tags()).toEqual(needed), PATIENT);
  expect(await diagnosis()).toMatchObject({
    verdict: 'ok',
    message: expect.stringMatching(/when first needed: .*postgres/),
  });
});

longTest(
  'a build that fails says why, and all goes on once the operator has mended it',
  async () => {
    const [packages, broken] = [cachedFilesystemOf('pgbouncer'), cloud.data.file('broken.tar')];
    writeFileSync(broken, 'This is no tar file.'.repeat(100));
    execFileSync('mount', ['--bind', broken, packages]);
    try {
      await user.post('/instances', { name: 'patient', image: 'cloudyard/pgbouncer', cmd: SLEEP });
      await until(user, '/instances/patient', {
        status: 'STARTING',
        status_reason: expect.stringMatching(/not be built.*images build pgbouncer.*tar header/),
      });
    } finally {
      execFileSync('umount', [packages]);
    }
    await cli.run('images build pgbouncer');
    await until(user, '/instances/patient', { status: 'RUNNING', status_reason: '' }, PATIENT);
  },
);

longTest('an outdated image serves until it is updated, which restarts nothing', async () => {
  const image = 'cloudyard/pgbouncer';
  const old = await cloud.docker.createContainer({ Image: image });
  await old.commit({ repo: image, changes: 'LABEL cloudyard.recipe=earlier' });
  await old.remove();
  const { container_id: id } = await launch(user, { image, cmd: SLEEP });
  const stateOf = async () => (await cloud.docker.getContainer(id).inspect()).State;
  const before = await stateOf();
  expect(await diagnosis()).toMatchObject({ message: expect.stringMatching(/of date: pgbouncer/) });

  await cli.run('images update');
  expect(await diagnosis()).toMatchObject({ verdict: 'ok' });
  expect(await tags()).not.toContain('cloudyard/postgres17:latest');
  expect([before.Running, await stateOf()]).toEqual([true, before]);
});

longTest('images are removed only while the disk is short, the longest unused first', async () => {
  registry = await new PublicRegistry().start(cloud);
  for (const name of ['older', 'newer']) {
    const image = await registry.publish(name, { bytes: 60 * MB });
    await user.delete(`/instances/${(await launch(user, { image })).id}`, undefined, WAIT);
  }
  const [{ id: hostId }] = await cloud.operator.get('/admin/hosts');
  await anHourLater(cloud);
  await cloud.idle(hostId);
  expect(await registry.onHost()).toEqual(['newer', 'older']);

  const freeMb = () => Math.floor((statfsSync(disk).bavail * statfsSync(disk).bsize) / MB);
  execFileSync('fallocate', ['-l', `${freeMb() - WANTED_FREE_MB + 30}M`, `${disk}/filler`]);
  await anHourLater(cloud);
  await eventually(() => freeMb() > WANTED_FREE_MB);
  await cloud.idle(hostId);
  expect(await registry.onHost()).toEqual(['newer']);
});
