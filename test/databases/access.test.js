// Who can reach a dedicated server, and how: TLS, security groups, and added roles.
import { execSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { selfSigned } from '#dist/libs/resources/certificates/signing.js';
import { psql, query } from '../support/clients.js';
import { Terminal } from '../support/command.js';
import { assertGone } from '../support/crash-sweep.js';
import {
  addNote,
  connectionOf,
  containerOf,
  createNotes,
  eventsOf,
  eventuallyHas,
  newCache,
  newDatabase,
  newReplica,
  notesOf,
  provision,
  remove,
  renewCertificate,
  runIn,
  settled,
  takeSnapshot,
  verify,
} from '../support/databases.js';
import { askOnce, openDriver } from '../support/drivers.js';
import {
  eventually,
  launch,
  longTest,
  refusal,
  shell,
  until,
  useCloud,
  WAIT,
} from '../support/index.js';
import { startCommand } from '../support/running-command.js';
import { cloudyard } from '../support/terminals.js';
import { allow, newGroup } from '../support/traffic.js';

const others = process.env.CLOUDYARD_LONG_TESTS ? ['mariadb', 'exporters'] : [];
const cloud = useCloud({ images: ['postgres17', 'pgbouncer', 'redis', ...others] });

let user, ca;
beforeAll(async () => {
  user = await cloud.newUser();
  await cloud.setQuota(user, { max_vcpus: 32 });
  ca = await (await fetch(`${cloud.api.url}/ca.pem`)).text();
});

const FACTS = {
  postgres: {
    cipher: 'SELECT cipher FROM pg_stat_ssl WHERE pid = pg_backend_pid()',
    withoutTls: /rejects connection.*no encryption|SSL required/,
    replication: `psql -h /tmp -U postgres -XAtc 'SELECT ssl FROM pg_stat_replication JOIN pg_stat_ssl USING (pid)'`,
    encrypted: /^t$/,
    up: /^pg_up 1$/m,
  },
  mysql: {
    cipher: "SHOW STATUS LIKE 'Ssl_cipher'",
    withoutTls: /insecure transport|Access denied/,
    onReplica: true,
    replication: `mariadb --no-defaults -S /tmp/mariadb.sock -u root -Ee 'SHOW SLAVE STATUS'`,
    encrypted: /Master_SSL_Allowed: Yes[^]*Master_SSL_Verify_Server_Cert: Yes/,
    up: /^mysql_up 1$/m,
  },
};

/** The certificate that a new connection is shown. */
function servedSerialOf({ host, port }, protocol) {
  const starting = protocol ? `-starttls ${protocol}` : '';
  const script = `openssl s_client ${starting} -connect ${host}:${port} </dev/null 2>/dev/null | openssl x509 -noout -serial`;
  return execSync(script).toString();
}

const renew = (store, connection, protocol) =>
  renewCertificate(cloud, store, () => servedSerialOf(connection, protocol));

async function scrape({ path }) {
  const { metrics_port: port } = await user.patch(path, { metrics_enabled: true }, WAIT);
  return (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
}

describe.each(Object.entries(FACTS))('%s', (engine, facts) => {
  const check = engine === 'mysql' ? longTest : test;
  const connect = (query) => user.get(`${db.path}/connection?${query}`);
  const addRole = async (role) => {
    expect(await user.post(`${db.path}/roles`, role, WAIT)).toMatchObject({ status: 'READY' });
    return connect(`role=${role.name}`);
  };
  let db, reader;

  check('a driver verifies its certificate, which is renewed without a cut', async () => {
    db = await newDatabase(user, engine, { pooling_enabled: engine === 'postgres' });
    const { connection } = db;
    expect([db.tls_enabled, db.require_tls, connection.ca_certificate]).toEqual([true, false, ca]);
    const stranger = (await selfSigned('Another authority')).chain;
    await expect(askOnce(connection, stranger, 'SELECT 1')).rejects.toThrow(/verify|certificate/);
    expect(await askOnce(connection, undefined, 'SELECT 1')).toBe(1);

    const open = await openDriver(connection, ca);
    expect(await open.ask(facts.cipher)).toMatch(/AES/);
    await renew(db, connection, engine);
    expect(await open.ask('SELECT 1').finally(open.close)).toBe(1);
    expect(await askOnce(connection, ca, 'SELECT 1')).toBe(1);
  });

  check('require_tls refuses the rest', async () => {
    const { connection } = db;
    const after = await user.patch(db.path, { require_tls: true }, WAIT);
    expect(after).toMatchObject({ require_tls: true, container_id: db.container_id });
    await expect(askOnce(connection, undefined, 'SELECT 1')).rejects.toThrow(facts.withoutTls);
    db.connection = await connectionOf(user, db);
    await createNotes(db.connection);
    await addNote(db.connection, 1);
    if (engine !== 'postgres') return;

    const file = cloud.data.file('ca.pem');
    writeFileSync(file, ca);
    for (const url of [connection.connection_string, connection.unpooled_connection_string]) {
      expect(await psql(`${url}?sslmode=verify-full&sslrootcert=${file}`, 'TABLE notes')).toBe('1');
      await expect(psql(`${url}?sslmode=disable`, 'TABLE notes')).rejects.toThrow(facts.withoutTls);
    }
  });

  check('a read-only role reads old and new tables, and changes nothing', async () => {
    reader = await addRole({ name: 'reporting', access: 'read' });
    await query(db.connection, 'CREATE TABLE later (n int); INSERT INTO later VALUES (7)');
    expect([await notesOf(reader), await query(reader, 'SELECT n FROM later')]).toEqual([[1], '7']);
    const unlocked = engine === 'postgres' ? 'SET transaction_read_only = off;' : '';
    for (const sql of [
      'INSERT INTO notes VALUES (2)',
      'CREATE TABLE mine (n int)',
      'DROP TABLE notes',
    ]) {
      await expect(query(reader, unlocked + sql)).rejects.toThrow(/denied|must be owner/);
    }
  });

  check('an added database has an owner of its own, who reaches no other', async () => {
    const added = await user.post(`${db.path}/databases`, { name: 'blog_1' }, WAIT);
    expect(added).toEqual({ name: 'blog_1', status: 'READY', status_reason: '' });
    const owner = await addRole({ name: 'blog', access: 'owner', database: 'blog_1' });
    const writer = await addRole({ name: 'editor', access: 'write', database: 'blog_1' });
    await createNotes(owner);
    await addNote(writer, 5);
    await expect(query(writer, 'DROP TABLE notes')).rejects.toThrow(/denied|must be owner/);
    expect(await notesOf(await connect('database=blog_1'))).toEqual([5]);

    const moved = (from, to) => JSON.parse(JSON.stringify(from).replaceAll(from.database, to));
    await expect(notesOf(moved(owner, db.connection.database))).rejects.toThrow(/denied/);
    await expect(notesOf(moved(reader, 'blog_1'))).rejects.toThrow(/denied/);

    const refused = async (what, body) => refusal(await user.try.post(`${db.path}/${what}`, body));
    expect(await refused('roles', { name: 'blog', access: 'read' })).toMatchObject({ status: 409 });
    expect((await refused('roles', { name: 'root', access: 'read' })).message).toMatch(/reserved/);
    expect((await refused('roles', { name: 'x', access: 'owner' })).message).toMatch(
      /only for an added/,
    );
    expect((await refused('databases', { name: "a'b" })).message).toMatch(/small letters/);
    expect(refusal(await user.try.delete(`${db.path}/databases/blog_1`)).message).toMatch(
      /blog, editor/,
    );
  });

  longTest(
    'a replica, an exporter and a backup work under require_tls, with the added roles',
    async () => {
      const replica = await newReplica(user, db);
      await eventuallyHas(await user.get(`${replica.path}/connection?role=editor`), [5]);
      const container = await containerOf(cloud, user, facts.onReplica ? replica : db);
      expect(await runIn(container, facts.replication)).toMatch(facts.encrypted);
      expect(await scrape(db)).toMatch(facts.up);
      // The proxy's checks pass, and leave nothing in the log.
      await settled(user, db, { observed: expect.objectContaining({ health: 'healthy' }) });
      expect(await new Terminal(user).run('db logs', replica.id)).not.toMatch(
        /could not accept|GSS/,
      );

      await user.post(`${replica.path}/switchover`, {}, WAIT);
      await addNote(await connect('role=editor'), 6);
      await settled(user, db, { is_streaming: true });
      await user.post(`${db.path}/switchover`, {}, WAIT);
      await settled(user, replica, { is_streaming: true });
      await remove(user, replica);

      const snapshot = await takeSnapshot(user, db);
      expect(await verify(user, snapshot)).toMatchObject({
        status: 'PASSED',
        finding: expect.stringMatching(/its 3 table/),
      });
      const copy = await provision(user, '/databases/restore', { snapshot_id: snapshot.id });
      await until(user, `${copy.path}/databases`, [{ name: 'blog_1', status: 'READY' }]);
      await eventuallyHas(await user.get(`${copy.path}/connection?database=blog_1`), [5, 6]);
      expect(await user.get(`${copy.path}/roles`)).toEqual([]);
      const editor = await connect('role=editor');
      const atCopy = JSON.parse(JSON.stringify(editor).replaceAll(editor.port, copy.port));
      await expect(notesOf(atCopy)).rejects.toThrow(/denied|failed|locked/);
      await remove(user, copy);
    },
  );

  check(
    'a dropped role loses its connections, and a new one of its name has only its own access',
    async () => {
      const open = await openDriver(reader, ca);
      await user.delete(`${db.path}/roles/reporting`, undefined, WAIT);
      await expect(open.ask('SELECT n FROM notes').finally(open.close)).rejects.toThrow();
      await expect(notesOf(reader)).rejects.toThrow(/denied|failed|locked/);

      await user.delete(`${db.path}/roles/editor`, undefined, WAIT);
      const again = await addRole({ name: 'editor', access: 'read', database: 'blog_1' });
      expect(await notesOf(again)).toContain(5);
      await expect(addNote(again, 9)).rejects.toThrow(/denied|read-only/);
      for (const path of ['roles/editor', 'roles/blog', 'databases/blog_1'])
        await user.delete(`${db.path}/${path}`, undefined, WAIT);
      expect(await user.get(`${db.path}/databases`)).toEqual([]);
      const all = engine === 'mysql' ? 'SHOW DATABASES' : 'SELECT datname FROM pg_database';
      expect(await query(db.connection, all)).not.toMatch(/blog/);
      await remove(user, db);
    },
  );

  longTest(
    'one that was made without TLS gets it on request, and keeps its connection string',
    async () => {
      const plain = await newDatabase(user, engine, { tls_enabled: false, metrics_enabled: true });
      const replica = await newReplica(user, plain);
      await createNotes(plain.connection);
      expect(plain.connection).not.toHaveProperty('ca_certificate');
      // As for a proxy that an earlier release started.
      await cloud.idle(plain.id);
      await cloud.sql(`UPDATE replica_sets SET proxy = proxy - 'digest'`);
      const proxies = async () =>
        (await cloud.containers())
          .filter(({ Names }) => /front/.test(Names[0]))
          .map(({ Id }) => Id);
      const before = await proxies();

      await user.patch(plain.path, { tls_enabled: true }, WAIT);
      expect(await proxies()).not.toEqual(before);
      await addNote(plain.connection, 1);
      expect(await askOnce(await connectionOf(user, plain), ca, facts.cipher)).toMatch(/AES/);
      await eventuallyHas(replica.connection, [1]);
      expect(await scrape(plain)).toMatch(facts.up);
      expect((await eventsOf(cloud, replica)).join()).not.toMatch(/FAILOVER|REBUILDING/);
      await remove(user, replica, plain);
    },
  );
});

test('a cache gets a port for TLS without losing its keys, and can refuse the other', async () => {
  const cache = await newCache(user, { tls_enabled: false });
  await askOnce(cache.connection, undefined, 'SET colour green');
  await user.patch(cache.path, { tls_enabled: true }, WAIT);
  const both = await connectionOf(user, cache);
  expect(both.connection_string).toBe(cache.connection.connection_string);

  const open = await openDriver(both, ca);
  await renew(cache, { host: both.host, port: new URL(both.tls_connection_string).port });
  await user.patch(cache.path, { require_tls: true }, WAIT);
  expect(await open.ask('GET colour').finally(open.close)).toBe('green');
  await expect(askOnce(both, undefined, 'PING')).rejects.toThrow();
  expect((await connectionOf(user, cache)).connection_string).toBe(both.tls_connection_string);
  expect(await new Terminal(user).run('cache connect', cache.id, '--', 'GET', 'colour')).toMatch(
    /green/,
  );
  if (process.env.CLOUDYARD_LONG_TESTS) expect(await scrape(cache)).toMatch(/^redis_up 1$/m);
  await remove(user, cache);
});

describe('security groups', () => {
  let db, group, friend, stranger;
  const reaches = async (instance, url) => {
    const { hostname, port } = new URL(url);
    return (await shell(user, instance, `nc -z -w 1 ${hostname} ${port}`)).exit_code === 0;
  };
  const views = async (url) => [await reaches(friend, url), await reaches(stranger, url)];

  test('an unpublished database is reached only from its VPC, by those that its groups allow', async () => {
    [friend, stranger] = [await launch(user), await launch(user)];
    group = await newGroup(user, { port_min: 5432, cidr: friend.private_ip });
    db = await newDatabase(user, 'postgres', {
      published: false,
      security_group_ids: [group.name],
    });
    expect(db).toMatchObject({ port: 0, published: false, security_group_ids: [group.id] });
    const {
      connection_string: url,
      private_connection_string,
      server_connection_string,
    } = db.connection;
    expect(url).toBe(private_connection_string);
    const ofDatabases = (await cloud.containers()).filter(({ Names }) =>
      /database|replica/.test(Names[0]),
    );
    expect(ofDatabases.flatMap(({ Ports }) => Ports.flatMap((it) => it.PublicPort ?? []))).toEqual(
      [],
    );
    for (const each of [url, server_connection_string])
      expect(await views(each)).toEqual([true, false]);

    const forward = startCommand(cloudyard(`port-forward db/${db.id} :`), new Terminal(user).env);
    await eventually(() => /do not allow this/.test(forward.text)).finally(() => forward.stop());
    await allow(user, group, { port_min: 5432, cidr: stranger.private_ip });
    expect(await views(url)).toEqual([true, true]);
    expect(await user.get(`/security-groups/${group.id}`)).toMatchObject({
      instance_ids: [],
      datastore_ids: [db.id],
    });
    expect(refusal(await user.try.delete(`/security-groups/${group.id}`)).message).toContain(
      `the database ${db.id}`,
    );
  });

  longTest(
    'the rules hold through a failover, a restart of the engine, and a change of groups',
    async () => {
      const tight = await newGroup(
        user,
        { port_min: 5432, cidr: friend.private_ip },
        { cidr: '127.0.0.1' },
      );
      const replica = await newReplica(user, db);
      await user.patch(db.path, { published: true, security_group_ids: [tight.id] }, WAIT);
      expect(await eventsOf(cloud, replica)).not.toContain('DATABASE_FAILOVER');
      const connection = await connectionOf(user, db);
      const url = connection.private_connection_string;
      await createNotes(connection);
      expect(await verify(user, await takeSnapshot(user, db))).toMatchObject({ status: 'PASSED' });

      await settled(user, replica, { replication_lag_seconds: 0 });
      await (await containerOf(cloud, user, db)).kill();
      await settled(user, replica, { role: 'PRIMARY' });
      await settled(user, db, { is_streaming: true });
      await addNote(connection, 1);
      expect(await views(url)).toEqual([true, false]);

      await cloud.engine.stop();
      await cloud.engine.start();
      await eventually(() => addNote(connection, 2), { withinMs: 120_000 });
      await eventually(async () => expect(await views(url)).toEqual([true, false]));

      const primary = (await user.get(db.path)).role === 'PRIMARY' ? db : replica;
      await user.patch(primary.path, { security_group_ids: [] }, WAIT);
      expect(await views(url)).toEqual([true, true]);
      await user.patch(primary.path, { security_group_ids: [tight.id] }, WAIT);
      expect(await views(url)).toEqual([true, false]);
      await remove(user, primary === db ? replica : db);
      db = primary;
      cloud.errorsLogged();
    },
  );

  test('a deleted database leaves its groups, and nothing else', async () => {
    const [{ set_id: setId }] = await cloud.sql('SELECT set_id FROM datastores WHERE id = $1', [
      db.id,
    ]);
    for (const { id } of await user.get('/snapshots'))
      await user.delete(`/snapshots/${id}`, undefined, WAIT);
    await remove(user, db);
    for (const id of [db.id, setId]) await assertGone(cloud, user, '/databases', id);
    await user.delete(`/security-groups/${group.id}`);
  });
});
