import { readFileSync, writeFileSync } from 'node:fs';
import {
  containerOf,
  deploy,
  destroy,
  dockerOf,
  newCluster,
  PATIENT,
  runs,
  SETTLED,
  trustedUser,
} from '../support/clusters.js';
import { assertGone } from '../support/crash-sweep.js';
import {
  eventually,
  launch,
  longTest,
  shell,
  timeUntil,
  until,
  useLongCloud,
} from '../support/index.js';

// The image holds 20.10.24, which is also a 20.10. It is no 20.11.
const cloud = useLongCloud({
  roles: ['api', 'worker'],
  images: ['swarm'],
  env: {
    CLOUDYARD_CLUSTER_IMAGES:
      'swarm:20.10.24=cloudyard/swarm,swarm:20.11=cloudyard/swarm,swarm:20.11.1=cloudyard/toolbox',
    CLOUDYARD_NODE_DEADLINE_SECONDS: '25',
  },
});
let user, cluster, docker;

const post = (verb, body) => user.post(`${cluster.path}/${verb}`, body, SETTLED);
const services = async () => docker('service ls --format {{.Name}}');
const namesOf = (nodes) => nodes.map(({ name }) => name).sort();

async function withoutWorker(work) {
  await cloud.workers[0].kill();
  await work();
  await cloud.spawn('worker');
}

async function start(fields) {
  user = await trustedUser(cloud);
  cluster = await newCluster(user, fields);
  docker = await dockerOf(user, cluster);
  await deploy(docker, 'web', '--publish mode=host,published=80,target=80');
  await runs(docker, 'web', 1);
}

async function end() {
  await user.delete(cluster.path);
  await assertGone(cloud, user, '/clusters', cluster.id);
}

longTest('with ha, losing a control node leaves the API up, and it is replaced', async () => {
  await start({ ha: true });
  const [leader] = await cluster.nodes();
  await withoutWorker(async () => {
    await destroy(cloud, cluster, leader);
    const ms = await timeUntil(
      () => docker('service update --detach --label-add seen=yes web', 2000),
      PATIENT,
    );
    console.log(`Without its leader, the API took a change after ${ms} ms`);
  });
  await until(user, cluster.path, { status: 'repairing' });
  const nodes = await cluster.whole(4);
  expect(namesOf(nodes)).not.toContain(leader.name);
  expect((await docker('node ls --format {{.Hostname}}')).sort()).toEqual(namesOf(nodes));
  const managers = await docker('node ls --filter role=manager --format {{.ManagerStatus}}');
  expect(managers.sort()).toEqual(['Leader', 'Reachable', 'Reachable']);
});

longTest(
  'a cluster that has lost its quorum for good fails, and a backup brings it back',
  async () => {
    const { backup_path } = await post('backups');
    const controls = (await cluster.nodes()).filter(({ role }) => role === 'control');
    await withoutWorker(() =>
      Promise.all(controls.slice(0, 2).map((it) => destroy(cloud, cluster, it))),
    );
    await until(
      user,
      cluster.path,
      { status: 'failed', status_reason: expect.stringContaining('Restore a backup') },
      PATIENT,
    );
    expect(await user.get(`${cluster.path}/health`)).toMatchObject({
      status: 'down',
      nodes_ready: 0,
    });
    await cloud.setQuota(user, { clusters_allowed: false, max_instances: 0 });
    await post('restore', { backup_path });
    await cluster.whole(4);
    await runs(docker, 'web', 1);
    await end();
  },
);

longTest('with network_isolation, the rest of the VPC reaches only the API', async () => {
  await start({ network_isolation: true });
  const neighbour = await launch(user, { instance_type: 'basic-1' });
  const reaches = async (address) =>
    (await shell(user, neighbour, `nc -z -w 1 ${address.replace(':', ' ')}`)).exit_code === 0;
  const [control, worker] = await cluster.nodes();
  const check = async () => {
    const closed = [
      `${worker.private_ip}:80`,
      `${worker.private_ip}:2376`,
      `${control.private_ip}:2377`,
    ];
    expect(await Promise.all([cluster.api_server_lb_address, ...closed].map(reaches))).toEqual([
      true,
      false,
      false,
      false,
    ]);
  };
  await check();
  const Cmd = ['wget', '-qO-', `http://${worker.private_ip}`];
  const call = await (
    await containerOf(cloud, cluster, control)
  ).exec({ Cmd, AttachStdout: true, Tty: true });
  expect((await (await call.start({ Tty: true })).toArray()).join('')).toContain(
    'Hello from a cluster',
  );

  await (await containerOf(cloud, cluster, worker)).kill();
  await until(user, cluster.path, { status: 'repairing' });
  expect(namesOf(await cluster.whole(2))).toEqual(namesOf([control, worker]));
  await runs(docker, 'web', 1);
  await check();
  await end();
});

longTest(
  'a group with labels comes from zero for the work that selects it, and can be deleted',
  async () => {
    await start();
    await post('nodegroups', {
      name: ' Batch ',
      instance_type: 'basic-1',
      labels: { tier: 'Batch' },
    });
    await deploy(docker, 'job', '--constraint node.labels.tier==batch');
    expect(await runs(docker, 'job', 1)).toEqual([expect.stringContaining('-batch-')]);
    await docker('service rm job');
    const { node_groups: left } = await user.delete(
      `${cluster.path}/nodegroups/batch`,
      undefined,
      SETTLED,
    );
    expect(left.map(({ name }) => name)).toEqual(['default-pool']);
    await cluster.whole(2);
  },
);

longTest(
  'a restore brings back the services of its time, and a damaged backup changes nothing',
  async () => {
    const backup = await post('backups');
    expect(backup.status).toBe('available');
    await docker('service rm web');
    await deploy(docker, 'later', '--replicas 1');
    expect(await user.put(`${cluster.path}/scale`, { workers: 2 }, SETTLED)).toMatchObject({
      status: 'running',
      worker_count: 2,
    });

    const [{ content }] = await cloud.sql('SELECT content FROM cluster_backups WHERE id = $1', [
      backup.id,
    ]);
    const file = cloud.data.file(`blobs/${content.blob.key}.0000000`);
    const intact = readFileSync(file);
    writeFileSync(file, intact.subarray(1));
    expect((await post('restore', { backup_path: backup.id })).last_error).toContain(
      'nothing was changed',
    );
    expect(await services()).toEqual(['later']);

    writeFileSync(file, intact);
    const restored = await post('restore', { backup_path: backup.backup_path });
    expect([restored.status, restored.last_error]).toEqual(['running', undefined]);
    expect(await services()).toEqual(['web']);
    expect((await docker('node ls --format {{.Hostname}}')).sort()).toEqual(
      namesOf(await cluster.whole(3)),
    );
    await runs(docker, 'web', 1);
  },
);

longTest(
  'an upgrade takes one node at a time, and goes on through the death of its worker',
  async () => {
    const before = (await cloud.containers(cluster.id)).map(({ Id }) => Id);
    await user.post(`${cluster.path}/upgrade`, { version: '20.10.24' });
    await expect(post('rotate-secrets')).rejects.toThrow(/409.*upgrading/);
    await eventually(
      async () => (await cluster.nodes()).some(({ phase }) => phase === 'draining'),
      PATIENT,
    );
    await withoutWorker(() => undefined);
    await eventually(async () => {
      const away = (await cluster.nodes()).filter(({ phase }) => phase !== 'active');
      return away.length > 1 || (await user.get(cluster.path)).status === 'running';
    }, PATIENT);
    expect(await user.get(cluster.path)).toMatchObject({ status: 'running', version: '20.10.24' });
    const kept = (await cloud.containers(cluster.id)).filter(({ Id }) => before.includes(Id));
    expect(kept.map(({ Labels }) => Labels['cloudyard.kind'])).toEqual(['cluster.front']);
    await runs(docker, 'web', 1);
  },
);

longTest('an upgrade to an image that holds another version is given up', async () => {
  const after = await post('upgrade', { version: '20.11' });
  expect(after).toMatchObject({
    version: '20.10.24',
    last_error: expect.stringContaining('so its return to 20.10.24 was begun'),
  });
  await cluster.whole(3);
});

longTest(
  'if the only control node does not come up in an upgrade, its backup is restored',
  async () => {
    await user.post(`${cluster.path}/upgrade`, { version: '20.11.1' });
    const last_error = expect.stringContaining('a restore of the backup from before was begun');
    await until(
      user,
      cluster.path,
      { status: 'running', version: '20.10.24', last_error },
      PATIENT,
    );
    expect(await services()).toEqual(['web']);
    await cluster.whole(3);
  },
);

longTest('a node that never joins is replaced after its deadline', async () => {
  const known = namesOf(await cluster.nodes());
  const newest = async () => (await cluster.nodes()).at(-1);
  const impostor = await cloud.docker.createContainer({ Image: 'cloudyard/toolbox' });
  const real = await cloud.docker.getImage('cloudyard/swarm').inspect();
  await impostor.commit({ repo: 'cloudyard/swarm' });
  try {
    await user.put(`${cluster.path}/scale`, { workers: 3 }, { Prefer: 'wait=0' });
    const mute = await newest();
    await eventually(async () => (await newest()).name !== mute.name, PATIENT);
    await cloud.docker.getImage(real.Id).tag({ repo: 'cloudyard/swarm' });
    const nodes = await cluster.whole(4);
    expect(namesOf(nodes)).toEqual(expect.arrayContaining(known));
    expect(namesOf(nodes)).not.toContain(mute.name);
    const [{ action, reason }] = await user.get(`${cluster.path}/decisions`);
    expect([action, reason]).toEqual([
      'back_off',
      expect.stringContaining('did not join within 25 s'),
    ]);
  } finally {
    await cloud.docker.getImage(real.Id).tag({ repo: 'cloudyard/swarm' });
    await impostor.remove();
  }
});

longTest('a schedule takes backups, and old ones go but for the newest', async () => {
  await user.put(`${cluster.path}/backup-policy`, { schedule: '@yearly', retention_days: 1 });
  await cloud.sql(`UPDATE cluster_backups SET created_at = now() - interval '2 days'`);
  await cloud.sql('UPDATE clusters SET next_backup_at = now()');
  await until(user, `${cluster.path}/backups`, [{ source: 'schedule', status: 'available' }]);
  await end();
});
