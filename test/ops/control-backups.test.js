import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { DataFolder, freePort } from '#dist/apps/cli/src/local/index.js';
import { nameOf } from '#dist/libs/resources/control-backups/backup-names.js';
import { DAY_MS } from '#platform';
import { CLI, Terminal } from '../support/command.js';
import { makeBackupDue, newRecovery, nextBackup } from '../support/control-backups.js';
import {
  addNote,
  connectionOf,
  createNotes,
  newDatabase,
  notesOf,
  settled,
} from '../support/databases.js';
import { Fleet, on } from '../support/fleet.js';
import {
  Client,
  Cloud,
  eventually,
  launch,
  longTest,
  page,
  sandboxedTest,
  scratch,
  until,
} from '../support/index.js';
import { LAN_ADDRESS } from '../support/machines.js';
import { metricOf } from '../support/monitoring.js';
import { startS3 } from '../support/objects.js';
import { startCommand } from '../support/running-command.js';
import { SERVER } from '../support/server-process.js';
import { sqlAt } from '../support/shared.js';
import { launchOn, newVolume, output } from '../support/storage.js';

const ODD_TEXT = 'a "line"\n\\ \u2028 ü 🙂 {null}';
/** A running server keeps changing these, or a restore does not copy them as they are. */
const DIFFERING_TABLES = [
  ...['api_addresses', 'heartbeats', 'hosts', 'job_executions', 'key_holders', 'leader_term'],
  ...['schedules', 'control_backup_statuses', 'installation', 'migrations', 'operators_own'],
];

let cleanUps = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
  cleanUps = [];
});

async function startCloud(options) {
  const cloud = new Cloud();
  cleanUps.push(() => cloud.stop());
  return cloud.start(options);
}

const restore = (cli, store, keyFile, ...more) =>
  cli.try('control-backup restore', store, '--key-file', keyFile, ...more);

/** The control plane's machine is lost, with its database and its keys. */
async function loseControlPlane(cloud) {
  await Promise.all(cloud.processes.map((server) => server.kill()));
  await Promise.all([cloud.postgres.stop(), cloud.redis.stop()]);
  rmSync(cloud.data.path, { recursive: true });
}

/** On a new machine, with nothing but the store and the recovery key. Resolves to the api's URL. */
async function takeOver({ store, keyFile }, host = '127.0.0.1') {
  const cli = new Terminal({});
  const data = cli.home.file('data');
  const { code, stdout, stderr } = await restore(cli, store, keyFile, '--data', data);
  if (code !== 0) throw new Error(stderr);
  expect(stdout).not.toContain('The engine at');

  const env = { CLOUDYARD_DATA: data, PORT: await freePort() };
  const up = startCommand([process.execPath, CLI, 'up', '--service'], env);
  cleanUps.push(() => up.stop());
  await eventually(() => !up.isRunning || up.text.includes('is up'), { withinMs: 100_000 });
  expect(up.text).toContain('Cloudyard is up');
  return { url: `http://${host}:${env.PORT}`, data: DataFolder.open(data) };
}

/** Helpers are left out, because each runs for only a moment. */
async function startTimesOn(docker, { installation }) {
  const filters = { label: [`cloudyard.installation=${installation}`] };
  const times = {};
  for (const { Id, Labels } of await docker.listContainers({ filters })) {
    if (Labels['cloudyard.kind'].includes('helper')) continue;
    const { Name, State } = await docker.getContainer(Id).inspect();
    times[Name] = State.StartedAt;
  }
  return times;
}

/** Resolves once the new control plane has looked at each of these resources, and is done. */
async function reconciledAnew(data, since, resources) {
  const sql = `SELECT FROM job_executions
               WHERE resource_id = $1 AND updated_at > $2 AND lease_owner IS NULL AND reason IS NULL`;
  const { DATABASE_URL } = data.readSettings();
  for (const { id } of resources) {
    await eventually(async () => (await sqlAt(DATABASE_URL, sql, [id, since])).length > 0);
  }
}

sandboxedTest(
  'from a backup and the recovery key alone, a new control plane takes over',
  async () => {
    const recovery = await newRecovery();
    const cloud = await startCloud({ env: recovery.settings });
    const user = await cloud.newUser();
    const volume = await newVolume(user);
    const web = await launchOn(user, volume, { ports: '0:80' });
    await output(user, web, 'echo kept >/data/note');
    await user.post('/secrets', { name: 'odd', value: ODD_TEXT });
    await nextBackup(cloud);
    const late = await launch(user);
    const started = await startTimesOn(cloud.docker, cloud);
    await loseControlPlane(cloud);

    const since = new Date().toISOString();
    const { url, data } = await takeOver(recovery);
    const [again, operator] = [user, cloud.operator].map(
      ({ headers }) => new Client(url, undefined, headers),
    );
    await reconciledAnew(data, since, [web]);
    expect(await again.get('/instances')).toMatchObject([{ id: web.id, status: 'RUNNING' }]);
    expect(await output(again, web, 'cat /data/note')).toBe('kept');
    expect((await again.get('/secrets/odd')).value).toBe(ODD_TEXT);
    expect(await launch(again)).toMatchObject({ status: 'RUNNING' });
    await eventually(async () =>
      expect(await operator.get('/admin/orphans')).toMatchObject([{ resource_id: late.id }]),
    );
    expect(await startTimesOn(cloud.docker, cloud)).toMatchObject(started);
  },
);

longTest('a new control plane takes over three hosts, and restarts nothing on them', async () => {
  const recovery = await newRecovery();
  const fleet = new Fleet();
  const { cloud } = fleet;
  cleanUps.push(() => fleet.stop());
  await fleet.start({ images: ['postgres17'], env: recovery.settings });
  await fleet.grow();
  const user = await cloud.newUser();
  const webs = [];
  for (const machine of fleet.machines)
    webs.push(await launch(user, { ...on(machine), ports: '0:80' }));
  const database = await newDatabase(user, 'postgres');
  await createNotes(database.connection);
  await nextBackup(cloud);
  const startTimes = () =>
    Promise.all(fleet.machines.map(({ docker }) => startTimesOn(docker, cloud)));
  const started = await startTimes();
  await loseControlPlane(cloud);
  await addNote(database.connection, 1);

  const since = new Date().toISOString();
  const { url, data } = await takeOver(recovery, LAN_ADDRESS);
  const again = new Client(url, undefined, user.headers);
  fleet.operator = new Client(url, undefined, cloud.operator.headers);
  await reconciledAnew(data, since, webs);
  await fleet.whole();
  for (const web of webs) {
    await until(again, `/instances/${web.id}`, { status: 'RUNNING', host_id: web.host_id });
    expect(await page(web)).toContain(web.name);
    expect(await output(again, web, `curl -sm 5 ${webs[0].private_ip}`)).toContain(webs[0].name);
  }
  await settled(again, database, { role: 'PRIMARY' });
  expect(await notesOf(await connectionOf(again, database))).toEqual([1]);
  expect(await launch(again, on(fleet.machines[2]))).toMatchObject({ status: 'RUNNING' });
  expect(await startTimes()).toMatchObject(started);
  expect(await fleet.operator.get('/admin/orphans')).toEqual([]);
});

longTest(
  'a wrong key, a damaged backup and a target in use are refused, and nothing changes',
  async () => {
    const { cli, store, settings, keyFile, key } = await newRecovery();
    const cloud = await startCloud({ docker: false, env: settings });
    await cloud.operator.post('/secrets', { name: 'kept', value: 'hidden' });
    const name = await nextBackup(cloud);
    const [{ name: earlier }] = await cli.json('control-backup list', store);
    const fileIn = (folder, suffix) => join(folder, 'control-backups', `${name}.${suffix}`);
    const stored = ['json', '0000000']
      .map((it) => readFileSync(fileIn(store, it), 'latin1'))
      .join();
    for (const secret of [key, cloud.env.CLOUDYARD_WORKER_KEY, 'installation']) {
      expect(stored).not.toContain(secret);
    }

    const data = cli.home.file('data');
    const refusal = async (from, file, ...more) => {
      const { code, stderr } = await restore(cli, from, file, '--data', data, ...more);
      expect([code > 0, existsSync(data)]).toEqual([true, false]);
      return stderr;
    };
    expect(await refusal(store, (await newRecovery()).keyFile)).toMatch(
      /key does not open the backup/,
    );
    expect(await refusal(store, cli.file('public', settings.CLOUDYARD_BACKUP_PUBLIC_KEY))).toMatch(
      /does not hold a recovery key/,
    );
    expect(await refusal(cli.home.path, keyFile)).toMatch(/There is no backup in/);
    expect(await refusal(store, keyFile, '--backup', '../other')).toMatch(/no such backup/);
    expect((await cli.try('control-backup new-key', keyFile)).stderr).toMatch(/exists/);

    const flipByte = (file) =>
      writeFileSync(
        file,
        readFileSync(file).map((byte, at) => (at === 200 ? byte ^ 1 : byte)),
      );
    for (const [suffix, damage, reason] of [
      ['0000000', flipByte, /checksum does not match/],
      ['0000000', (file) => truncateSync(file, 500), /part 1 of 1 is cut short/],
      ['0000000', rmSync, /part 1 of 1 is missing/],
      ['json', flipByte, /its manifest/],
      ['json', (file) => truncateSync(file, 50), /its manifest cannot be read/],
    ]) {
      const copy = scratch().path;
      cpSync(store, copy, { recursive: true });
      damage(fileIn(copy, suffix));
      const message = await refusal(copy, keyFile);
      expect(message).toMatch(reason);
      expect(message).toContain(`--backup ${earlier}`);
    }
    expect(
      await cli.run('control-backup check', store, '--key-file', keyFile, '--backup', earlier),
    ).toMatch(/is whole/);

    const intoOwnFolder = await restore(cli, store, keyFile, '--data', cloud.data.path);
    expect(intoOwnFolder.stderr).toMatch(/is not empty: it has postgres/);
    const onOwnDatabase = new Terminal({}, { DATABASE_URL: cloud.postgres.url });
    const intoOwnDatabase = await restore(onOwnDatabase, store, keyFile, '--data', data);
    expect(intoOwnDatabase.stderr).toMatch(/DATABASE_URL is not empty/);
    expect(readdirSync(data)).toEqual(['logs']);
    expect((await cloud.operator.get('/secrets/kept')).value).toBe('hidden');

    // A restore that was killed leaves its marker.
    writeFileSync(join(data, 'restoring'), '0');
    writeFileSync(join(data, 'cloudyard.env'), 'PORT=half');
    const env = { CLOUDYARD_DATA: data, DOCKER_HOST: cloud.env.DOCKER_HOST };
    expect((await new Terminal({}, env).try('up')).stderr).toMatch(/has not finished/);
    const { code, stdout } = await restore(cli, store, keyFile, '--data', data);
    expect([code, stdout]).toEqual([0, expect.stringMatching(/set DOCKER_HOST to its engine/)]);
  },
);

longTest(
  'a backup in a bucket, taken after a rotation, gives every row back to a plain user',
  async () => {
    const s3 = await startS3(scratch().path);
    cleanUps.push(() => s3.close());
    const access = Object.fromEntries(
      Object.entries(s3.env).map(([name, value]) => [name.replace('_S3_', '_BACKUP_S3_'), value]),
    );
    const { CLOUDYARD_BLOB_STORE: store, ...credentials } = access;
    const { settings, keyFile } = await newRecovery();
    const env = { ...settings, ...credentials, CLOUDYARD_BACKUP_STORE: store };
    const cloud = await startCloud({ docker: false, env });
    const CLOUDYARD_NEXT_MASTER_KEY = randomBytes(32).toString('base64');
    const rotation = { env: { ...cloud.env, CLOUDYARD_NEXT_MASTER_KEY } };
    expect(spawnSync(process.execPath, [SERVER, 'rotate-master-key'], rotation).status).toBe(0);
    await cloud.operator.post('/secrets', { name: 'odd', value: ODD_TEXT });
    const queue = await cloud.operator.post('/queues', { name: 'full' });
    // These do not compress, and so fill more than one part.
    for (let sent = 0; sent < 120; sent++) {
      const body = ODD_TEXT + randomBytes(150_000).toString('base64');
      await cloud.operator.post(`/queues/${queue.id}/messages`, { body });
    }
    await cloud.sql('CREATE TABLE operators_own AS SELECT 1 AS n');
    await nextBackup(cloud);

    await cloud.sql(`CREATE ROLE plain LOGIN PASSWORD 'plain'`);
    await cloud.sql('CREATE DATABASE restored OWNER plain');
    const DATABASE_URL = `postgres://plain:plain@${new URL(cloud.postgres.url).host}/restored`;
    const cli = new Terminal({}, { ...credentials, DATABASE_URL });
    const data = DataFolder.open(cli.home.file('data'));
    const { stdout, stderr } = await restore(cli, store, keyFile, '--data', data.path);
    expect(stdout + stderr).toContain('left out: operators_own');

    const tables = await cloud.sql(
      `SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public'`,
    );
    const digests = tables
      .filter(({ name }) => !DIFFERING_TABLES.includes(name))
      .map(
        ({ name }) =>
          `SELECT '${name}' AS name, md5(string_agg(it::text, '' ORDER BY it::text)) FROM ${name} it`,
      );
    const sameEverywhere = [
      `${digests.join(' UNION ALL ')} ORDER BY 1`,
      'SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint ORDER BY 1, 2',
      'SELECT tgname, tgenabled FROM pg_trigger WHERE NOT tgisinternal ORDER BY 1',
    ];
    for (const sql of sameEverywhere)
      expect(await sqlAt(DATABASE_URL, sql)).toEqual(await cloud.sql(sql));

    await cloud.api.kill();
    await cloud.connect(
      await cloud.spawn('all', { DATABASE_URL, CLOUDYARD_MASTER_KEY: data.masterKey() }),
    );
    expect((await cloud.operator.get('/secrets/odd')).value).toBe(ODD_TEXT);
    await cloud.operator.post('/secrets', { name: 'new', value: 'after' });
  },
);

longTest(
  'a backup that fails shows in the metrics until it succeeds, and old ones expire',
  async () => {
    const { store, settings } = await newRecovery();
    const cloud = await startCloud({ docker: false, env: settings });
    const metric = (name) => metricOf(cloud.api, `cloudyard_control_backup_${name}`);
    await nextBackup(cloud);

    const folder = join(store, 'control-backups');
    const daysAgo = (days, id = cloud.installation) =>
      nameOf(new Date(Date.now() - days * DAY_MS), id);
    const [old, recent] = [daysAgo(30.1), daysAgo(29.9)];
    const expired = [`${old}.json`, `${old}.0000000`, `${daysAgo(2)}.0000000`];
    const kept = [
      `${recent}.json`,
      `${recent}.0000000`,
      `${daysAgo(99, 'abcdef01')}.json`,
      'notes.json',
    ];
    for (const file of [...expired, ...kept]) writeFileSync(join(folder, file), '');

    renameSync(store, `${store}.away`);
    writeFileSync(store, 'not a folder');
    await makeBackupDue(cloud);
    await eventually(async () => (await metric('failing')) === 1);
    expect(await metric('overdue_seconds')).toBeGreaterThan(17 * 3600);
    const [{ reason }] = await cloud.sql(
      `SELECT reason FROM job_executions WHERE kind = 'control_backup'`,
    );
    expect(reason).toMatch(/The backup store cannot be used/);

    rmSync(store);
    renameSync(`${store}.away`, store);
    await eventually(async () => (await metric('failing')) === 0, { withinMs: 90_000 });
    expect(await metric('overdue_seconds')).toBe(0);
    expect(await metric('age_seconds')).toBeLessThan(60);
    expect(await metric('size_bytes')).toBeGreaterThan(1000);
    expect([...expired, ...kept].filter((file) => existsSync(join(folder, file)))).toEqual(kept);
  },
);
