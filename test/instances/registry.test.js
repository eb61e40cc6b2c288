import { writeFileSync } from 'node:fs';
import { Daemon, freePort } from '#dist/apps/cli/src/local/index.js';
import { failureIn } from '#drivers';
import {
  eventually,
  launch,
  longTest,
  page,
  sandboxedTest,
  TOOLBOX,
  until,
  useCloud,
  WAIT,
} from '../support/index.js';
import { anHourLater, PublicRegistry } from '../support/registry.js';
import { isSandboxed } from '../support/sandbox.js';
import { build, tryBuild } from '../support/builds.js';

// No disk has this much free, so the host is always short of space.
const cloud = useCloud({ env: { CLOUDYARD_IMAGE_CLEANUP_FREE_MB: '100000000' } });
const LOGIN = { username: 'deploy', password: 'registry-s3cret' };
const HTPASSWD = 'deploy:$2b$04$tnUxAY7p5HsjdhW8EzGzdOgn9ZvQbYxcgBh4GYqg26la/jJbtLc8a\n';
let registry, image;

beforeAll(async () => {
  if (!isSandboxed) return;
  const { data, docker } = cloud;
  const address = `127.0.0.1:${await freePort()}`;
  writeFileSync(data.file('htpasswd'), HTPASSWD);
  const config = {
    version: '0.1',
    http: { addr: address },
    storage: { filesystem: { rootdirectory: data.file('registry') } },
    auth: { htpasswd: { realm: 'test', path: data.file('htpasswd') } },
  };
  writeFileSync(data.file('registry.yml'), JSON.stringify(config));
  registry = new Daemon('The registry', data.log('registry'), {
    command: ['docker-registry', 'serve', data.file('registry.yml')],
    probe: () => fetch(`http://${address}/`),
  });
  await registry.start();

  image = `${address}/team/app`;
  await docker.getImage(TOOLBOX).tag({ repo: image });
  expect(await failureIn(await docker.getImage(image).push({ authconfig: LOGIN }))).toBeUndefined();
  await docker.getImage(image).remove();
});
afterAll(() => registry?.stop());

const refused = { status: 'ERROR', status_reason: expect.stringMatching(/could not be pulled/) };

sandboxedTest(
  "a private image is pulled with a tenant's credentials, and is not another's to run",
  async () => {
    const owner = await cloud.newUser();
    const other = await cloud.newUser();
    const wrong = { ...LOGIN, password: 'guess' };
    expect(await launch(owner, { image, registry_auth: wrong })).toMatchObject(refused);

    const instance = await launch(owner, { image, registry_auth: LOGIN, ports: '0:80' });
    expect(await page(instance)).toContain('Hello');
    expect((await launch(owner, { image: `${image}:latest` })).status).toBe('RUNNING');

    const { Id, RepoDigests } = await cloud.docker.getImage(image).inspect();
    for (const name of [image, RepoDigests[0], Id, Id.slice(7, 19)]) {
      expect([name, await launch(other, { image: name })]).toMatchObject([name, refused]);
    }
    expect(await launch(other, { image, registry_auth: wrong })).toMatchObject(refused);
    expect((await launch(other, { image, registry_auth: LOGIN })).status).toBe('RUNNING');
  },
);

sandboxedTest('registry credentials are in no answer, row or log', async () => {
  const user = await cloud.newUser();
  const { id } = await launch(user, { image, registry_auth: LOGIN });
  const seen = [
    await Promise.all([`/instances/${id}`, '/audit', '/events'].map((path) => user.get(path))),
    await cloud.sql(`SELECT encode(sealed_login, 'escape'), instances::text FROM instances`),
    cloud.api.output,
  ];
  expect(JSON.stringify(seen)).not.toContain(LOGIN.password);
});

sandboxedTest("an operator's tag in a private repository stays everyone's", async () => {
  await launch(await cloud.newUser(), { image, registry_auth: LOGIN });
  await cloud.docker.getImage(TOOLBOX).tag({ repo: image, tag: 'loaded' });
  const instance = await launch(await cloud.newUser(), { image: `${image}:loaded` });
  expect(instance.status).toBe('RUNNING');
});

sandboxedTest('a launch outlasts a short outage of the registry', async () => {
  const user = await cloud.newUser();
  await registry.stop();
  await user.post('/instances', { name: 'patient', image, registry_auth: LOGIN });
  await until(user, '/instances/patient', { status_reason: expect.stringMatching(/^Retrying/) });
  await registry.start();
  await until(user, '/instances/patient', { status: 'RUNNING' });
});

sandboxedTest(
  'a full disk loses only the unused images that we pulled, and that can be pulled again',
  async () => {
    const user = await cloud.newUser();
    const open = await new PublicRegistry().start(cloud);
    const kept = ['loaded', 'renamed', 'used', 'withdrawn'];
    const tryOut = async (name) => {
      const image = await open.publish(name, { staysOnHost: name === 'loaded' });
      const { id } = await launch(user, { image, instance_type: 'basic-1' });
      await user.delete(`/instances/${id}`, undefined, WAIT);
    };
    try {
      await Promise.all([...kept, 'unused'].map(tryOut));
      await cloud.docker.getImage(`${open.address}/renamed`).tag({ repo: 'operators-own' });
      const container = await cloud.docker.createContainer({ Image: `${open.address}/used` });
      open.withdraw('withdrawn');
      expect(await open.onHost()).toContain('unused');

      await anHourLater(cloud);
      await eventually(async () => !(await open.onHost()).includes('unused'));
      await cloud.idle((await cloud.operator.get('/admin/hosts'))[0].id);
      expect(await open.onHost()).toEqual(kept);
      await launch(user, { image: `${open.address}/unused` });
      expect(await open.onHost()).toContain('unused');
      await container.remove();
    } finally {
      await open.stop();
    }
  },
);

test('a system image is never pulled, since that name in a registry is not ours', async () => {
  const instance = await launch(await cloud.newUser(), { image: 'cloudyard/unknown' });
  expect(instance).toMatchObject({
    status: 'ERROR',
    status_reason: expect.stringMatching(/never pulled/),
  });
});

longTest(
  "a build pulls a private base with the login for its registry, and no other tenant's does",
  async () => {
    const [owner, other] = [await cloud.newUser(), await cloud.newUser()];
    await owner.post('/secrets', { name: 'password', value: `${LOGIN.password}\n` });
    const loginAt = (host) => ({
      registries: [{ host, username: LOGIN.username, secret_id: 'password' }],
    });
    const dockerfile = `FROM ${image}\nRUN true`;
    const failed = { status: 'FAILED', status_reason: refused.status_reason };
    expect(await tryBuild(owner, dockerfile, loginAt('elsewhere.invalid'))).toMatchObject(failed);
    await build(owner, dockerfile, loginAt(image.split('/')[0]));
    expect(await tryBuild(other, dockerfile)).toMatchObject(failed);
  },
);
