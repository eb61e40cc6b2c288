import { failureIn } from '#drivers';
import { build } from '../support/builds.js';
import { Fleet, on } from '../support/fleet.js';
import { launch, longTest, shell, until } from '../support/index.js';
import { isSandboxed } from '../support/sandbox.js';

const fleet = new Fleet();
const { cloud } = fleet;

beforeAll(async () => {
  if (!isSandboxed || !process.env.CLOUDYARD_LONG_TESTS) return;
  await fleet.start({ images: ['builder'] });
  await fleet.grow();
});
afterAll(() => fleet.stop());
afterEach(() => expect(cloud.errorsLogged()).toEqual([]));

longTest('an image that one host has built runs on another, which lacks its base', async () => {
  const [, b, c] = fleet.machines;
  const user = await cloud.newUser();
  const site = await launch(user, { name: 'site', ...on(c) });
  const base = await b.docker.createContainer({ Image: 'cloudyard/toolbox', Cmd: ['true'] });
  await b.docker.importImage(await base.export(), { repo: 'only-on-b' }).then(failureIn);
  const dockerfile =
    'FROM only-on-b\nRUN curl -sf http://site >/fetched\nCMD ["/bin/sleep", "600"]';
  const { id, image } = await fleet.only(b, () => build(user, dockerfile));
  expect(await cloud.sql('SELECT host_id FROM builds WHERE id = $1', [id])).toEqual([
    { host_id: b.id },
  ]);

  const launched = await launch(user, { image, ...on(c) });
  const instance = await until(user, `/instances/${launched.id}`, {
    status: 'RUNNING',
    host_id: c.id,
  });
  expect((await shell(user, instance, 'cat /fetched')).stdout).toContain(`Hello from ${site.name}`);
});
