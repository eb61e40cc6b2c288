import { query, redisCli } from '../support/clients.js';
import { connectionOf, newCache, newDatabase, provision, remove } from '../support/databases.js';
import { eventually, longTest, refusal, until, useLongCloud, WAIT } from '../support/index.js';

const cloud = useLongCloud({
  images: ['postgres17', 'pgbouncer', 'mariadb', 'redis'],
  shared: ['postgres', 'redis'],
});
const REFUSED = /denied|authentication failed|not permitted to log in|no such user|WRONGPASS/i;

const KINDS = {
  PostgreSQL: (user) => newDatabase(user, 'postgres'),
  'pooled PostgreSQL': (user) => newDatabase(user, 'postgres', { pooling_enabled: true }),
  MySQL: (user) => newDatabase(user, 'mysql'),
  Redis: (user) => newCache(user),
  'shared PostgreSQL': (user) =>
    provision(user, '/databases', { engine: 'postgres', tier: 'shared' }),
  'shared Redis': (user) => newCache(user, { tier: 'shared', memory_mb: 16 }),
};

/** Each login must be able to change what the others have made. Resolves to how often this has run. */
async function count(connection) {
  const { connection_string: url, key_prefix: prefix = '' } = connection;
  if (url.startsWith('redis')) return Number(await redisCli(url, 'INCR', `${prefix}n`));
  await query(
    connection,
    'CREATE TABLE IF NOT EXISTS visits (n int); INSERT INTO visits VALUES (1)',
  );
  await query(connection, 'DROP TABLE IF EXISTS latest; CREATE TABLE latest (n int)');
  return Number(await query(connection, 'SELECT count(*) FROM visits'));
}

const ping = (connection) =>
  connection.connection_string.startsWith('redis')
    ? redisCli(connection.connection_string, 'PING')
    : query(connection, 'SELECT 1');

for (const [kind, create] of Object.entries(KINDS)) {
  longTest(`the old password of ${kind} works for grace_seconds, and no longer`, async () => {
    const user = await cloud.newUser();
    const store = await create(user);
    const path = `${store.path}/rotate-credentials`;
    const rotate = (grace_seconds) =>
      user.post(path, { grace_seconds }, WAIT).then(() => connectionOf(user, store));
    const first = store.connection;
    const second = await rotate(3600);
    expect(second.password).not.toBe(first.password);
    expect([await count(second), await count(first)]).toEqual([1, 2]);
    const { previous_password_until: end } = await user.get(store.path);
    expect(Date.parse(end) - Date.now()).toBeGreaterThan(3_400_000);
    expect(refusal(await user.try.post(path, { grace_seconds: 60 }))).toMatchObject({
      status: 409,
      message: expect.stringContaining(end),
    });

    const third = await rotate(0);
    for (const old of [first, second]) await expect(count(old)).rejects.toThrow(REFUSED);
    expect(await count(third)).toBe(3);

    const fourth = await rotate(2);
    await eventually(() => expect(ping(third)).rejects.toThrow(REFUSED));
    expect(await count(fourth)).toBe(4);
    const now = await until(user, store.path, { status: 'RUNNING', status_reason: '' });
    expect(now.previous_password_until).toBeUndefined();

    const snapshot = await user.post(`${store.path}/snapshots`, {}, WAIT);
    const copy = await provision(user, store.path.replace(store.id, 'restore'), {
      snapshot_id: snapshot.id,
    });
    expect(await count(copy.connection)).toBe(5);
    await remove(user, store, copy);
  });
}
