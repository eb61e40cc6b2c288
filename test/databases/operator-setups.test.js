// What an operator adds around dedicated databases: other images, and monitoring.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { freePort } from '#dist/apps/cli/src/local/index.js';
import {
  addNote,
  createNotes,
  eventuallyHas,
  connectionOf,
  newDatabase,
  newReplica,
  remove,
  takeSnapshot,
  verify,
} from '../support/databases.js';
import { eventually, longTest, scratch, useLongCloud } from '../support/index.js';
import { startCommand } from '../support/running-command.js';

const CLOUDYARD_DISCOVERY_TOKEN = 'token-for-discovery';
const cloud = useLongCloud({
  images: ['postgres17', 'exporters'],
  env: { CLOUDYARD_DISCOVERY_TOKEN, CLOUDYARD_DATABASE_IMAGES: 'postgres:18=layout-of-18:latest' },
});

/** The built-in programs, in the folders and with the volume of the official image of version 18. */
async function buildStandIn({ docker }) {
  const home = '/var/lib/postgresql';
  const container = await docker.createContainer({
    Image: 'cloudyard/postgres17',
    Entrypoint: ['sh', '-ec', `rm -r ${home}; install -d -o 999 -g 999 -m 1777 ${home}`],
    HostConfig: { NetworkMode: 'none' },
  });
  await container.start();
  expect(await container.wait()).toMatchObject({ StatusCode: 0 });
  await container.commit({ repo: 'layout-of-18', changes: `VOLUME ${home}` });
  await container.remove();
}

longTest(
  "a database on an image with PostgreSQL 18's layout replicates, and is backed up",
  async () => {
    await buildStandIn(cloud);
    const user = await cloud.newUser();
    const database = await newDatabase(user, 'postgres', { version: '18' });
    await createNotes(database.connection);
    await addNote(database.connection, 1);
    const replica = await newReplica(user, database);
    await eventuallyHas(await connectionOf(user, replica), [1]);
    expect(await verify(user, await takeSnapshot(user, database))).toMatchObject({
      status: 'PASSED',
    });
    await remove(user, replica, database);
  },
);

longTest("the shipped Prometheus discovers and scrapes a tenant's exporter", async () => {
  const user = await cloud.newUser();
  const database = await newDatabase(user, 'postgres', { metrics_enabled: true });
  await eventually(async () => (await user.try.get('/database-exporters')).body.length === 1);
  const { services } = parse(readFileSync('docker-compose.yml', 'utf8'), { merge: true });
  const here = (word) =>
    word
      .replace('/etc/prometheus', 'deploy/prometheus')
      .replace('=/prometheus', `=${scratch().path}`);
  const PROMETHEUS_ADDRESS = `127.0.0.1:${await freePort()}`;
  const servers = [
    startCommand([
      'prometheus',
      ...services.prometheus.command.map(here),
      `--web.listen-address=${PROMETHEUS_ADDRESS}`,
    ]),
    startCommand(services['exporter-scraper'].entrypoint.map(here), {
      CLOUDYARD_DISCOVERY_TOKEN,
      PROMETHEUS_ADDRESS,
      API_ADDRESS: `0.0.0.0:${new URL(cloud.api.url).port}`,
      TMPDIR: scratch().path,
    }),
  ];
  try {
    const query = new URLSearchParams({ query: `pg_up{cloudyard_id="${database.id}"}` });
    const isScraped = async () => {
      const { data } = await (
        await fetch(`http://${PROMETHEUS_ADDRESS}/api/v1/query?${query}`)
      ).json();
      const metric = { job: 'cloudyard-databases', cloudyard_tenant_id: user.tenantId };
      expect(data.result).toMatchObject([{ metric, value: [expect.any(Number), '1'] }]);
    };
    await eventually(isScraped, { withinMs: 120_000 });
  } catch (cause) {
    const targets = await (
      await fetch(`http://${PROMETHEUS_ADDRESS}/api/v1/query?query=up`)
    ).text();
    throw new Error([cause.message, targets, ...servers.map(({ text }) => text)].join('\n'), {
      cause,
    });
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
});
