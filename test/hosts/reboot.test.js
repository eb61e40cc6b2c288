// A reboot is played by a restart of the engine, with all that a kernel forgets taken away meanwhile.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { removalRules } from '#dist/libs/drivers/network/firewall-rules.js';
import { eventually, launch, sandboxedTest, until, useCloud, WAIT } from '../support/index.js';
import { loopDevicesOf } from '../support/leftovers.js';
import { nftOnHost } from '../support/host-network.js';
import { isSandboxed } from '../support/sandbox.js';
import { homeOf, launchOn, newVolume, output } from '../support/storage.js';
import { ask, newGroup } from '../support/traffic.js';

const HOST_PORT = 8000;
/** From its first moment on, it keeps trying to reach a server on its host. */
const CALL_HOST = [
  'sh',
  '-c',
  `while :; do curl -sm 0.2 10.61.0.1:${HOST_PORT}; sleep 0.05; done &
   mkdir -p /data; httpd -p 81 -h /data; exec httpd -f -p 80 -h /data`,
];

const cloud = useCloud({
  roles: ['api', 'worker'],
  env: isSandboxed ? { CLOUDYARD_BOOT_PLUGIN: 'on' } : {},
});

/** Another file's installation may have left its own in the shared engine. */
const plugins = async () =>
  (await cloud.docker.listPlugins()).filter(({ Name }) =>
    Name.includes(`cy${cloud.installation.slice(0, 4)}`),
  );

sandboxedTest('after a reboot with no worker, all is back and was never unfiltered', async () => {
  const user = await cloud.newUser();
  await user.post('/vpcs', { name: 'default', cidr_block: '10.61.0.0/24' }, WAIT);
  const volume = await newVolume(user);
  const group = await newGroup(user, { port_min: 80, cidr: '0.0.0.0/0' });
  const [guarded, stopped] = await Promise.all([
    launchOn(user, volume, { cmd: CALL_HOST, ports: '0:80,0:81', security_group_ids: [group.id] }),
    launch(user, { security_group_ids: [group.id] }),
    launch(user, { cmd: CALL_HOST }),
  ]);
  await output(user, guarded, 'echo kept >/data/index.html');
  await user.post(`/instances/${stopped.id}/stop`, undefined, WAIT);
  await eventually(async () => expect(await plugins()).toMatchObject([{ Enabled: true }]));
  await cloud.workers[0].kill();

  let calls = 0;
  const server = createServer((_, response) => response.end(`${++calls}`)).listen(HOST_PORT);
  try {
    await nftOnHost(cloud, removalRules(`cy${cloud.installation.slice(0, 4)}`));
    await eventually(() => calls > 0);
    await cloud.engine.stop();
    // An engine that had to mount its own data directory has already unmounted all that was in it.
    const mountPoint = join(homeOf(volume), 'mnt');
    if (readFileSync('/proc/mounts', 'utf8').includes(mountPoint))
      execFileSync('umount', [mountPoint]);
    await eventually(() => expect(loopDevicesOf(volume.id)).toEqual([]));
    calls = 0;
    await cloud.engine.start();

    const endpointOf = (port) => {
      const { host, port: published } = guarded.endpoints.find((it) => it.container_port === port);
      return `${host}:${published}`;
    };
    await eventually(async () => expect(await ask(endpointOf(80))).toBe('kept\n'));
    await expect(ask(endpointOf(81), { timeoutMs: 1000 })).rejects.toThrow();
    const { State } = await cloud.docker.getContainer(stopped.container_id).inspect();
    expect([State.Running, calls]).toEqual([false, 0]);
  } finally {
    server.close();
  }

  // A worker then finds nothing to restart.
  const startedAt = async () =>
    (await cloud.docker.getContainer(guarded.container_id).inspect()).State.StartedAt;
  const before = await startedAt();
  await cloud.spawn('worker', { CLOUDYARD_BOOT_PLUGIN: 'off' });
  await eventually(async () => expect(await plugins()).toEqual([]));
  await until(user, `/instances/${guarded.id}`, { observed: { health: 'healthy' } });
  await cloud.idle(guarded.id);
  expect(await startedAt()).toBe(before);
});
