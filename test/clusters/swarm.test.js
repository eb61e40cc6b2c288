import {
  deploy,
  dockerOf,
  newCluster,
  PATIENT,
  requestOf,
  runningOn,
  runs,
  SETTLED,
  trustedUser,
} from '../support/clusters.js';
import { assertGone } from '../support/crash-sweep.js';
import { eventually, refusal, until, useCloud } from '../support/index.js';
import { expectNowhere } from '../support/stored.js';

const cloud = useCloud({
  images: ['swarm'],
  env: { CLOUDYARD_CLUSTER_IMAGES: 'swarm:20.12=cloudyard/swarm,kubernetes:9.0=localhost:1/k3s' },
});
let user, cluster, docker;

beforeAll(async () => {
  user = await trustedUser(cloud);
  cluster = await newCluster(user);
  docker = await dockerOf(user, cluster);
});

const decisions = async () => (await user.get(`${cluster.path}/decisions`)).reverse();

test('the docker client deploys with the bundle, which is stored encrypted', async () => {
  await deploy(docker, 'web', '--reserve-memory 200M --publish mode=host,target=80');
  const [, worker] = await cluster.nodes();
  expect(await runs(docker, 'web', 1)).toEqual([worker.name]);
  expect(await user.get(`${cluster.path}/health`)).toMatchObject({
    status: 'healthy',
    api_server: true,
    nodes_total: 2,
    nodes_ready: 2,
  });
  expect(await user.get(`/tenants/${user.tenantId}/quota`)).toMatchObject({
    used_instances: 2,
    used_memory_mb: 1024,
  });
  const { key } = await user.get(`${cluster.path}/bundle`);
  await expectNowhere(cloud, key.split('\n')[2], [cluster]);
});

test("a viewer's bundle reads, and neither changes anything nor shows a join token", async () => {
  const member = await cloud.newMember(user, 'viewer');
  await expect(dockerOf(member, cluster)).rejects.toThrow(/403.*cluster:update/);
  const viewer = await dockerOf(member, cluster, 'viewer');
  expect(await viewer('service ls --format {{.Name}}')).toEqual(['web']);
  for (const line of ['service rm web', 'swarm join-token manager', 'ps']) {
    await expect(viewer(line)).rejects.toThrow('can only read');
  }
});

test('too many replicas add the fewest nodes that fit, and work that fits none adds nothing', async () => {
  await deploy(docker, 'huge', '--reserve-memory 2G');
  await docker('service scale --detach web=5');
  expect(new Set(await runs(docker, 'web', 5)).size).toBe(3);
  await cluster.whole(4);
  expect((await user.get(`${cluster.path}/autoscaler`)).unplaceable).toEqual([
    {
      work: 'huge.1',
      count: 1,
      reason: expect.stringMatching(/has 512 MiB on a node, and the workload requests 2048/),
    },
  ]);
  const ups = (await decisions()).filter(({ action }) => action === 'scale_up');
  expect(ups.flatMap(({ nodes }) => nodes)).toHaveLength(2);
});

test('fewer replicas remove nodes, and the service is never below its count', async () => {
  await docker('service scale --detach web=2');
  expect(new Set(await runs(docker, 'web', 2)).size).toBe(2);
  await user.put(`${cluster.path}/autoscaler`, { scale_down_after_seconds: 1 });
  const counts = [];
  await eventually(
    async () => {
      counts.push((await runningOn(docker, 'web')).length);
      return (await cluster.nodes()).length === 2;
    },
    { ...PATIENT, everyMs: 100 },
  );
  expect(Math.min(...counts)).toBe(2);
  expect(new Set(await runs(docker, 'web', 2)).size).toBe(1);
  expect(
    await docker('service inspect web --format {{.Spec.Mode.Replicated.Replicas}}{{.Spec.Labels}}'),
  ).toEqual(['2map[]']);
  await cluster.whole(2);
  expect(await docker('node ls --quiet')).toHaveLength(2);
  const downs = (await decisions()).filter(({ action }) => action === 'scale_down');
  expect(downs.map(({ reason }) => reason)).toEqual(
    Array(2).fill(expect.stringContaining('have fitted elsewhere')),
  );
});

test('a rotation ends the old bundle and the old join tokens', async () => {
  const token = await docker('swarm join-token --quiet worker');
  expect(await user.post(`${cluster.path}/rotate-secrets`, undefined, SETTLED)).toMatchObject({
    status: 'running',
  });
  await expect(docker('node ls')).rejects.toThrow(/certificate/);
  docker = await dockerOf(user, cluster);
  expect(await eventually(() => docker('swarm join-token --quiet worker'))).not.toEqual(token);
});

test('what cannot work is refused by its cause, and changes nothing', async () => {
  const { path } = cluster;
  const cases = [
    ['post', '/clusters', requestOf({ version: '19.03' }), 400, /must be one of 20.10, 20.12/],
    ['post', '/clusters', requestOf({ workers: 12 }), 429, /max_instances/],
    ['post', `${path}/upgrade`, { version: '20.12' }, 400, /skip a minor version.*20.11/],
    ['post', `${path}/upgrade`, { version: ' V20.10 ' }, 400, /must be higher/],
    ['put', `${path}/scale`, { workers: 11 }, 400, /max_size of 10/],
    [
      'post',
      `${path}/nodegroups`,
      { name: 'a', min_size: 3, max_size: 2 },
      400,
      /above the max_size/,
    ],
    ['post', `${path}/nodegroups`, { name: 'Default-Pool' }, 409, /Another node group/],
    ['post', `${path}/nodegroups`, { name: 'a', labels: { "a'b": 'c' } }, 400, /labels key/],
    [
      'post',
      `${path}/nodegroups`,
      { name: 'a', taints: [{ key: 'a' }] },
      400,
      /not exist in Swarm/,
    ],
    ['delete', `${path}/nodegroups/default-pool`, undefined, 400, /keeps one group/],
    ['post', `${path}/restore`, { backup_path: '../../etc' }, 404, /no backup/],
    ['put', `${path}/backup-policy`, { schedule: 'daily' }, 400, /cron/],
    ['get', `${path}/kubeconfig`, undefined, 400, /runs swarm.*bundle/],
    ['delete', `/vpcs/${cluster.vpc_id}?force=true`, undefined, 409, /used by cluster/],
  ];
  // `observed` has the time of the leader's last heartbeat, which moves on by itself.
  const stored = async () =>
    (await user.get('/clusters')).map((listed) => ({ ...listed, observed: undefined }));
  const before = await stored();
  for (const [method, url, body, status, words] of cases) {
    expect(refusal(await user.try[method](url, body))).toMatchObject({
      status,
      message: expect.stringMatching(words),
    });
  }
  expect(await stored()).toEqual(before);
  const stranger = await cloud.newUser();
  await expect(stranger.post('/clusters', requestOf())).rejects.toThrow(/403.*clusters_allowed/);
});

test('without its image a Kubernetes cluster fails, suggests Swarm, and can be deleted', async () => {
  const { id } = await user.post(
    '/clusters',
    requestOf({ engine: 'kubernetes', version: undefined, instance_type: undefined }),
  );
  const reason = expect.stringMatching(/could not be pulled.*"engine": "swarm"/);
  await until(user, `/clusters/${id}`, { status: 'failed', status_reason: reason });
  await expect(user.get(`/clusters/${id}/kubeconfig`)).rejects.toThrow(/400.*not running/);
  await expect(user.post(`/clusters/${id}/backups`)).rejects.toThrow(/409/);
  await user.delete(`/clusters/${id}`);
  await assertGone(cloud, user, '/clusters', id);
});

test('a deleted cluster leaves nothing, and gives its quota back', async () => {
  await user.delete(cluster.path);
  await assertGone(cloud, user, '/clusters', cluster.id);
  expect(await user.get(`/tenants/${user.tenantId}/quota`)).toMatchObject({ used_vcpus: 0 });
});
