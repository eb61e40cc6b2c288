import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { scratch } from './cloud.js';
import { eventually } from './wait.js';

const SAMPLE = 'localhost/sample';
export const PATIENT = { withinMs: 120_000 };
export const SETTLED = { Prefer: 'wait=120' };

let clusters = 0;

export async function trustedUser(cloud) {
  const user = await cloud.newUser();
  await cloud.setQuota(user, { clusters_allowed: true });
  return user;
}

export const requestOf = (fields) => ({
  name: `cluster-${++clusters}`,
  vpc_id: 'default',
  engine: 'swarm',
  version: '20.10',
  instance_type: 'basic-1',
  workers: 1,
  ...fields,
});

/** Resolves to a running cluster, with the calls on it that tests make most. */
export async function newCluster(user, fields) {
  const cluster = await user.post('/clusters', requestOf(fields), SETTLED);
  expect(cluster).toMatchObject({ status: 'running', status_reason: '' });
  const path = `/clusters/${cluster.id}`;
  const nodes = () => user.get(`${path}/nodes`);
  const whole = (count) =>
    eventually(async () => {
      expect(await user.get(path)).toMatchObject({ status: 'running', status_reason: '' });
      const all = await nodes();
      expect(all.map(({ phase, ready }) => [phase, ready])).toEqual(
        Array(count).fill(['active', true]),
      );
      return all;
    }, PATIENT);
  return { ...cluster, path, nodes, whole };
}

/** The `docker` command, set up from a cluster's bundle. It resolves to the lines that it prints. */
export async function dockerOf(user, { id }, role = 'admin') {
  const { docker_host, ...files } = await user.get(`/clusters/${id}/bundle?role=${role}`);
  const folder = scratch().path;
  for (const [name, pem] of Object.entries(files)) writeFileSync(join(folder, `${name}.pem`), pem);
  const env = {
    PATH: process.env.PATH,
    DOCKER_HOST: docker_host,
    DOCKER_TLS_VERIFY: '1',
    DOCKER_CERT_PATH: folder,
  };
  return async (line, timeout = 30_000) => {
    const { stdout } = await promisify(execFile)('docker', line.split(' '), {
      env,
      timeout,
    });
    return stdout.split('\n').filter(Boolean);
  };
}

export const deploy = (docker, name, options) =>
  docker(`service create --detach --no-resolve-image --name ${name} ${options} ${SAMPLE}`);

/** The node of each task that is running. */
export async function runningOn(docker, service) {
  const tasks = await docker(`service ps ${service} --format {{.Node}},{{.CurrentState}}`);
  return tasks.filter((it) => it.includes(',Running')).map((it) => it.split(',')[0]);
}

export const runs = (docker, service, count) =>
  eventually(async () => {
    const nodes = await runningOn(docker, service);
    expect(nodes).toHaveLength(count);
    return nodes;
  }, PATIENT);

export async function containerOf(cloud, cluster, { name }) {
  const part = `cluster.node-${name.split('-').at(-1)}-`;
  const found = (await cloud.containers(cluster.id)).find(({ Labels }) =>
    Labels['cloudyard.kind'].startsWith(part),
  );
  return cloud.docker.getContainer(found.Id);
}

/** Its disk goes too. No worker may run meanwhile, or it would start the node again first. */
export async function destroy(cloud, cluster, node) {
  const container = await containerOf(cloud, cluster, node);
  const { Mounts } = await container.inspect();
  await container.remove({ force: true });
  await cloud.docker.getVolume(Mounts.find(({ Name }) => Name).Name).remove();
}
