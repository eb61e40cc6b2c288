// A dedicated PostgreSQL against a bare volume, container and initdb, each until its first query.
import { readFileSync } from 'node:fs';
import pg from 'pg';
import { eventually, WAIT } from '../../test/support/index.js';
import { median, timed } from '../measure.js';

const TARGET_RATIO = 1.25;
const ROUNDS = 11;
const DATA = '/var/lib/postgresql/data';
const BARE = readFileSync(new URL('bare-postgres.sh', import.meta.url), 'utf8');

export const DEDICATED_CLOUD = { images: ['postgres17'] };

async function selectOne(url) {
  const client = new pg.Client(url);
  await client.connect();
  await client.query('SELECT 1').finally(() => client.end());
}

async function bare({ docker }, _, vpc) {
  const [ms, [container, volume]] = await timed(async () => {
    const { name } = await docker.createVolume({});
    const made = await docker.createContainer({
      Image: 'cloudyard/postgres17',
      User: '999:999',
      Cmd: ['sh', '-c', BARE, 'bare-postgres.sh', `${DATA}/live`],
      ExposedPorts: { '5432/tcp': {} },
      HostConfig: {
        NetworkMode: vpc.network_id,
        Binds: [`${name}:${DATA}`],
        PortBindings: { '5432/tcp': [{ HostIp: '127.0.0.1' }] },
      },
    });
    await made.start();
    const [{ HostPort }] = (await made.inspect()).NetworkSettings.Ports['5432/tcp'];
    await eventually(() => selectOne(`postgres://postgres@127.0.0.1:${HostPort}`), { everyMs: 20 });
    return [made, docker.getVolume(name)];
  });
  await container.remove({ force: true });
  await volume.remove();
  return ms;
}

async function throughCloudyard(cloud, user, vpc) {
  const [ms, id] = await timed(async () => {
    const request = { name: 'bench', engine: 'postgres', vpc_id: vpc.id };
    const { id } = await user.post('/databases', request, WAIT);
    await selectOne((await user.get(`/databases/${id}/connection`)).connection_string);
    return id;
  });
  await user.delete(`/databases/${id}`, undefined, WAIT);
  return ms;
}

export async function measureDedicated(cloud) {
  const user = await cloud.newUser();
  const vpc = await user.post('/vpcs', { name: 'bench' }, WAIT);
  const samples = new Map([bare, throughCloudyard].map((way) => [way, []]));
  const busy = 'SELECT 1 FROM job_executions WHERE due_at <= now()';
  for (let round = 0; round <= ROUNDS; round++) {
    for (const way of round % 2 ? [bare, throughCloudyard] : [throughCloudyard, bare]) {
      await eventually(async () => (await cloud.sql(busy)).length === 0);
      const ms = await way(cloud, user, vpc);
      // The first round warms both up.
      if (round > 0) samples.get(way).push(ms);
    }
  }
  const [bareMs, cloudyardMs] = [...samples.values()].map(median);
  return {
    measure: 'A dedicated database',
    bare_ms: Math.round(bareMs),
    cloudyard_ms: Math.round(cloudyardMs),
    ratio: Number((cloudyardMs / bareMs).toFixed(2)),
    target: TARGET_RATIO,
    met: cloudyardMs / bareMs <= TARGET_RATIO,
  };
}
