import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import {
  eventually,
  launch,
  longTest,
  page,
  sandboxedTest,
  shell,
  TOOLBOX,
  until,
  WAIT,
} from '../support/index.js';
import { bandwidthOf, useSmallDiskCloud } from '../support/small-disk.js';
import { launchOn, newVolume, output } from '../support/storage.js';

const MBPS = 40;
const RESERVE_MB = 256;
const cloud = useSmallDiskCloud({
  env: { CLOUDYARD_NETWORK_MBPS: `${MBPS}`, CLOUDYARD_DISK_RESERVE_MB: `${RESERVE_MB}` },
});

const pathOf = ({ id }) => `/instances/${id}`;
const limited = (user, instance) =>
  until(user, pathOf(instance), { status: 'RUNNING', limits: { network_mbps: MBPS } });
const stoppedFor = (user, instance, words) =>
  until(user, pathOf(instance), { status: 'STOPPED', status_reason: expect.stringMatching(words) });
const inBackground = (user, instance, script) =>
  output(user, instance, `(${script}) >/dev/null 2>&1 &`);
const inspect = (name) => cloud.docker.getContainer(name).inspect();

async function remove(user, ...instances) {
  for (const instance of instances) await user.delete(pathOf(instance), undefined, WAIT);
}

/**
 * Sends 40 Mbit each way between an instance and the host, which has no limit of its own. A busy
 * machine can only make that slower, so the rate is an upper bound.
 */
async function expectLimitedTraffic(user, { id }) {
  const BYTES = 5e6;
  const instance = await user.get(`/instances/${id}`);
  const { host, port } = instance.endpoints[0];
  const countInput = String.raw`#!/bin/sh\nn=$(head -c $CONTENT_LENGTH | wc -c); echo; echo $n\n`;
  await output(
    user,
    instance,
    `cd /srv/www; head -c ${BYTES} /dev/zero >big; mkdir -p cgi-bin
     printf '${countInput}' >cgi-bin/count; chmod +x cgi-bin/count`,
  );
  const url = `http://${host}:${port}`;
  await eventually(() => fetch(url));
  const transfers = {
    out: async () => (await (await fetch(`${url}/big`)).arrayBuffer()).byteLength,
    in: () =>
      Number(
        execFileSync(
          'curl',
          ['-s', '-H', 'Expect:', '--data-binary', '@-', `${url}/cgi-bin/count`],
          {
            input: Buffer.alloc(BYTES),
          },
        ),
      ),
  };
  for (const transfer of Object.values(transfers)) {
    const startedMs = performance.now();
    expect(await transfer()).toBe(BYTES);
    const mbps = (BYTES * 8) / 1000 / (performance.now() - startedMs);
    expect(mbps).toBeLessThan(1.25 * MBPS);
  }
}

sandboxedTest(
  'bandwidth is limited both ways, also after Docker restarts the instance',
  async () => {
    const user = await cloud.newUser();
    const instance = await limited(user, await launch(user, { ports: '0:80' }));
    expect((await user.get('/instance-types'))[0].network_mbps).toBe(MBPS);
    expect((await shell(user, instance, 'tc qdisc del dev eth0 clsact')).stderr).toMatch(
      /not permitted/,
    );

    await inBackground(user, instance, 'sleep 0.2; killall busybox');
    await until(user, pathOf(instance), { status: 'RUNNING', restart_count: 1 });
    await limited(user, instance);
    await expectLimitedTraffic(user, instance);
    await remove(user, instance);
  },
);

sandboxedTest(
  'an instance that writes without end is stopped, and harms no neighbour or the control database',
  async () => {
    const [user, other] = [await cloud.newUser(), await cloud.newUser()];
    const [writer, neighbour] = await Promise.all([launch(user), launch(other)]);
    const { StartedAt } = (await inspect(neighbour.container_id)).State;
    await cloud.leaveFree(2.5);
    await inBackground(other, neighbour, 'while date >>/log; do sleep 0.1; done; touch /failed');

    await inBackground(
      user,
      writer,
      'while :; do dd if=/dev/zero bs=1M count=8 >>/endless; sleep 0.05; done',
    );
    await stoppedFor(user, writer, /was filling its host's disk.* delete files/);
    expect(cloud.freeMb).toBeGreaterThan(0);
    expect(await user.get(`/events?resource_id=${writer.id}`)).toContainEqual(
      expect.objectContaining({ action: 'INSTANCE_DISK_LIMIT_REACHED' }),
    );
    await eventually(async () => expect(await cloud.warnings()).toContain('disk_nearly_full'));

    await output(
      other,
      neighbour,
      'head -c 20000000 /dev/zero >/more; sync /more; test ! -e /failed',
    );
    await user.post(`${pathOf(writer)}/start`, undefined, WAIT);
    await output(user, writer, 'rm /endless');
    await eventually(async () => expect(await cloud.warnings()).not.toContain('disk_nearly_full'));
    expect(await user.get(pathOf(writer))).toMatchObject({ status: 'RUNNING', status_reason: '' });
    expect((await inspect(neighbour.container_id)).State).toMatchObject({
      StartedAt,
      Running: true,
    });
    expect(readFileSync(cloud.data.log('postgres'), 'utf8')).not.toContain('No space left');

    await remove(user, writer);
    await remove(other, neighbour);
  },
);

longTest("an instance is stopped beyond its type's disk, and a resize gives it more", async () => {
  const user = await cloud.newUser();
  const instance = await launch(user, { instance_type: 'basic-1' });
  await inBackground(user, instance, 'fallocate -l 9G /big');
  await stoppedFor(user, instance, /its files took 9 GB, and its type's disk is 8 GB/);

  await user.post(`${pathOf(instance)}/resize`, { instance_type: 'basic-2' }, WAIT);
  await user.post(`${pathOf(instance)}/start`, undefined, WAIT);
  await limited(user, instance);
  // A deleted file takes space for as long as it is open.
  await inBackground(
    user,
    instance,
    'exec 3>/held; rm /held; fallocate -l 2G /proc/self/fd/3; sleep 600',
  );
  await stoppedFor(user, instance, /its files took 11 GB, and its type's disk is 10 GB/);
  await remove(user, instance);
});

longTest('the volumes that an image declares count as its own files', async () => {
  const user = await cloud.newUser();
  const base = await cloud.docker.createContainer({ Image: TOOLBOX, Volumes: { '/state': {} } });
  await base.commit({ repo: 'declares-volume' });
  await base.remove({ v: true });
  const instance = await launch(user, { image: 'declares-volume', instance_type: 'basic-1' });
  await inBackground(user, instance, 'fallocate -l 9G /state/big');
  await stoppedFor(user, instance, /its files took 9 GB/);
  await remove(user, instance);
});

longTest(
  'an instance of an earlier release may exceed its disk while the host has room',
  async () => {
    const user = await cloud.newUser();
    const [earlier, control] = await Promise.all(
      [0, 1].map(() => launch(user, { instance_type: 'basic-1' })),
    );
    await cloud.sql('UPDATE instances SET has_strict_disk_size = DEFAULT WHERE id = $1', [
      earlier.id,
    ]);
    await output(user, earlier, 'fallocate -l 9G /big');
    // Once this one has been stopped, the other's files have been counted too.
    await inBackground(user, control, 'fallocate -l 9G /big');
    await stoppedFor(user, control, /its type's disk is 8 GB/);
    expect(await user.get(pathOf(earlier))).toMatchObject({ status: 'RUNNING', restart_count: 0 });

    await cloud.leaveFree(0.75);
    await inBackground(
      user,
      earlier,
      'while :; do dd if=/dev/zero bs=1M count=2 >>/more; sleep 0.1; done',
    );
    await stoppedFor(user, earlier, /its type's disk is 8 GB/);
    await remove(user, earlier, control);
  },
);

longTest('space that is taken at one stroke is taken back, and no data is lost', async () => {
  const user = await cloud.newUser();
  const instance = await launch(user);
  await cloud.leaveFree(4);
  await inBackground(user, instance, 'echo kept >/all; fallocate -l 1000G /all');
  await stoppedFor(user, instance, /was filling its host's disk/);
  await eventually(() => expect(cloud.freeMb).toBeGreaterThan(3 * RESERVE_MB));
  await user.post(`${pathOf(instance)}/start`, undefined, WAIT);
  expect(await output(user, instance, 'head -n 1 /all')).toBe('kept');
  await remove(user, instance);
});

longTest('an instance is stopped before its sparse volume fills the disk', async () => {
  const user = await cloud.newUser();
  const volume = await newVolume(user, { size_gb: 4 });
  const instance = await launchOn(user, volume);
  await cloud.leaveFree(2.5);
  const write = 'dd if=/dev/zero of=/data/$((++n)) bs=1M count=16 conv=fsync';
  await inBackground(user, instance, `while :; do ${write}; done`);
  await stoppedFor(user, instance, /was filling its host's disk/);
  expect(cloud.freeMb).toBeGreaterThan(0);
  await remove(user, instance);
  await user.delete(`/volumes/${volume.id}`, undefined, WAIT);
});

longTest(
  'an instance in a security group is limited too, and a new agent changes nothing',
  async () => {
    const user = await cloud.newUser();
    const { id: vpc_id } = await user.post('/vpcs', { name: 'grouped' }, WAIT);
    const group = await user.post('/security-groups', { name: 'web', vpc_id });
    const instance = await limited(
      user,
      await launch(user, { vpc_id, security_group_ids: [group.id] }),
    );

    const { id: hostId } = await cloud.operator.get('/admin/hosts/local');
    const agent = await inspect(`cloudyard-host-limits-${hostId}`);
    await cloud.docker.getContainer(agent.Id).remove({ force: true });
    await user.post(`${pathOf(instance)}/stop`, undefined, WAIT);
    await user.post(`${pathOf(instance)}/start`, undefined, WAIT);
    await limited(user, instance);
    expect(await bandwidthOf(cloud.docker.getContainer(instance.container_id))).toEqual([
      MBPS,
      MBPS,
    ]);
    await remove(user, instance);
  },
);

longTest(
  'a host that cannot limit says so, leaves nothing behind, and limits once mended',
  async () => {
    const user = await cloud.newUser();
    const { id: hostId } = await cloud.operator.get('/admin/hosts/local');
    const agent = cloud.docker.getContainer(`cloudyard-host-limits-${hostId}`);
    // This tc fails as the real one does on a kernel without the module for redirecting packets.
    const failingTc = String.raw`#!/bin/sh\n[ $1$2 = -json-batch ] || exec /usr/sbin/tc "$@"
grep -v mirred | /usr/sbin/tc "$@"; echo Error: Failed to load TC action module. >&2; exit 1\n`;
    const install = `printf '${failingTc}' >/usr/local/bin/tc; chmod +x /usr/local/bin/tc`;
    const exec = await agent.exec({ Cmd: ['sh', '-c', install], AttachStdout: true });
    await text(await exec.start({}));
    await agent.restart();
    await until(cloud.operator, '/admin/hosts/local', {
      warnings: expect.arrayContaining([
        {
          code: 'no_network_limits',
          problem: expect.stringContaining('Failed to load TC action module'),
          remedy: expect.stringContaining('modprobe'),
        },
      ]),
    });
    expect(await bandwidthOf(agent)).toEqual([]);
    const unlimited = await launch(user, { ports: '0:80' });
    expect(await page(unlimited)).toContain('Hello');
    expect(unlimited.limits).not.toHaveProperty('network_mbps');

    await agent.remove({ force: true });
    await limited(user, unlimited);
    expect(await cloud.warnings()).not.toContain('no_network_limits');
    await remove(user, unlimited);
  },
);
