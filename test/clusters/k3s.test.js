// It needs the image of k3s on the machine's own engine, since the suite's has no route to a registry.
import * as k8s from '@kubernetes/client-node';
import { runningEngine } from '#dist/apps/cli/src/local/index.js';
import { releasesOf } from '#dist/libs/resources/clusters/cluster/releases.js';
import { connectDocker, failureIn } from '#drivers';
import { newCluster, SETTLED, trustedUser } from '../support/clusters.js';
import { assertGone } from '../support/crash-sweep.js';
import { useCloud } from '../support/index.js';

const NAME =
  'k3s nodes form a cluster that its kubeconfig opens, and a restore brings its state back';
const { image, version } = releasesOf({ CLOUDYARD_CLUSTER_IMAGES: [] }).findLast(
  (it) => it.engine === 'kubernetes',
);
const host = await runningEngine();
const source = host && (await connectDocker(host));
const isPresent =
  source && (await source.listImages({ filters: { reference: [image] } })).length > 0;
const cloud = isPresent && useCloud();

async function endToEnd() {
  if (cloud.engine)
    expect(
      await failureIn(await cloud.docker.loadImage(await source.getImage(image).get())),
    ).toBeUndefined();
  const user = await trustedUser(cloud);
  const cluster = await newCluster(user, {
    engine: 'kubernetes',
    version,
    instance_type: 'standard-1',
  });
  const config = new k8s.KubeConfig();
  config.loadFromString(await user.get(`${cluster.path}/kubeconfig`));
  const core = config.makeApiClient(k8s.CoreV1Api);
  expect((await core.listNode()).items.map(({ status }) => status.allocatable.cpu)).toEqual([
    '2',
    '2',
  ]);

  const note = { name: 'note', namespace: 'default' };
  await core.createNamespacedConfigMap({ ...note, body: { metadata: note, data: { a: 'b' } } });
  const { backup_path } = await user.post(`${cluster.path}/backups`, undefined, SETTLED);
  await core.deleteNamespacedConfigMap(note);
  await user.post(`${cluster.path}/restore`, { backup_path }, SETTLED);
  await cluster.whole(2);
  expect((await core.readNamespacedConfigMap(note)).data).toEqual({ a: 'b' });
  await user.delete(cluster.path);
  await assertGone(cloud, user, '/clusters', cluster.id);
}

if (isPresent) test(NAME, endToEnd);
else test.skip(`${NAME} (no engine here has the image ${image})`, endToEnd);
