// A dedicated server has what an application expects of an ordinary one.
import { readFileSync } from 'node:fs';
import pg from 'pg';
import { psql, query } from '../support/clients.js';
import {
  containerOf,
  directly,
  newDatabase,
  newReplica,
  provision,
  remove,
  runIn,
  settled,
  takeSnapshot,
} from '../support/databases.js';
import { eventually, longTest, useCloud, WAIT } from '../support/index.js';

const others = process.env.CLOUDYARD_LONG_TESTS ? ['postgres'] : [];
const cloud = useCloud({ images: ['postgres17', 'pgbouncer', 'mariadb', ...others] });
let user;
beforeAll(async () => (user = await cloud.newUser()));

/** The names that the manual gives as differences from a stock installation of a product. */
function statedFor(product) {
  const page = readFileSync('docs/reference/database-servers.md', 'utf8');
  const [section] = page.split(`## ${product}`)[1].split('\n## ');
  return [...section.matchAll(/`([\w.*]+)`/g)].map(
    ([, name]) => new RegExp(`^${name.replace('*', '.*')}$`, 'i'),
  );
}

/** The first words of the lines that only one of two outputs has, without those that the manual states. */
function unstated(product, one, other) {
  const [ours, stock] = [one, other].map((text) => new Set(text.split('\n')));
  expect(stock.size).toBeGreaterThan(300);
  const differing = [...ours, ...stock].filter((line) => !(ours.has(line) && stock.has(line)));
  const stated = statedFor(product);
  return differing.filter((line) => !stated.some((name) => name.test(line.split(/[|\t]/)[0])));
}

describe.each(['17', '15'])('PostgreSQL %s', (version) => {
  const check = version === '17' ? test : longTest;
  let db, url;

  check('its owner creates the listed extensions, and no other', async () => {
    db = await newDatabase(user, 'postgres', {
      version: version === '17' ? undefined : version,
      pooling_enabled: true,
    });
    url = db.connection.unpooled_connection_string;
    const engines = await user.get('/database-engines');
    const { extensions } = engines.find(
      (it) => it.tier === 'dedicated' && it.version === db.version,
    );
    expect(db.version).toBe(version);
    await psql(url, extensions.map((name) => `CREATE EXTENSION IF NOT EXISTS "${name}"`).join(';'));
    await expect(psql(url, 'CREATE EXTENSION file_fdw')).rejects.toThrow(
      /"file_fdw" is not available|permission denied/,
    );
    expect(await psql(url, 'SHOW is_superuser')).toBe('off');
    expect(
      await psql(url, "SELECT count(*) FROM pg_stat_statements WHERE query = 'SHOW is_superuser'"),
    ).toBe('1');
    if (version !== '17') return;

    const available = "SELECT name FROM pg_available_extensions WHERE name <> 'amcheck' ORDER BY 1";
    expect((await psql(url, available)).split('\n')).toEqual(extensions);
    expect(await psql(url, "SELECT '[1,2]'::vector <-> '[4,6]'")).toBe('5');
    const inMetres = 'SELECT round(ST_X(ST_Transform(ST_Point(1, 0, 4326), 3857)))';
    expect(await psql(url, inMetres)).toBe('111319');
    await psql(
      url,
      'SELECT pg_stat_statements_reset(); INSERT INTO spatial_ref_sys (srid) VALUES (990000)',
    );
  });

  check('it has the usual collations, stemming and time zones', async () => {
    const sorted = `SELECT string_agg(it, '' ORDER BY it COLLATE "en_US.utf8") FROM unnest('{B,a}'::text[]) it`;
    expect(await psql(url, sorted)).toBe('aB');
    expect(await psql(url, "SELECT to_tsvector('running dogs') @@ to_tsquery('dog')")).toBe('t');
    expect(
      await psql(url, "SELECT timestamptz '2027-07-01 12:00Z' AT TIME ZONE 'US/Eastern'"),
    ).toMatch(/08:00/);
  });

  check('its pooler takes the start-up options of drivers, and named statements', async () => {
    const options = {
      statement_timeout: 5000,
      options: '-c search_path=public -c timezone=Asia/Tokyo',
    };
    const client = new pg.Client({ connectionString: db.connection.connection_string, ...options });
    await client.connect();
    const { rows } = await client
      .query({ name: 'zone', text: 'SHOW timezone' })
      .finally(() => client.end());
    expect(rows).toEqual([{ TimeZone: 'Asia/Tokyo' }]);
  });

  check('the manual states every difference from a stock installation', async () => {
    const facts = `SELECT name, setting FROM pg_settings
      UNION ALL SELECT collname, collprovider::text FROM pg_collation
      UNION ALL SELECT rolname, '' FROM pg_roles
      UNION ALL SELECT cfgname, '' FROM pg_ts_config
      UNION ALL SELECT evtname, '' FROM pg_event_trigger
      UNION ALL SELECT proname, '' FROM pg_proc WHERE pronamespace = 'pg_catalog'::regnamespace`;
    const container = await containerOf(cloud, user, db);
    const ask = (where) =>
      runIn(container, `psql -XAt -U postgres ${where} -c "$SQL"`, { Env: [`SQL=${facts}`] });
    await runIn(
      container,
      `export LANG=C.UTF-8; initdb -D /tmp/stock -U postgres --no-sync &&
       pg_ctl start -D /tmp/stock -l /tmp/stock.log -o '-k /tmp/stock -h ""'`,
    );
    expect(
      unstated('PostgreSQL', await ask(`-h /tmp -d ${db.name}`), await ask('-h /tmp/stock')),
    ).toEqual([]);
    await remove(user, db);
  });
});

describe('MySQL', () => {
  let db;
  const ticksOn = async (connection) =>
    Number(await query(connection, 'SELECT count(*) FROM ticks'));
  const VALUES = 'SELECT CAST(v AS DOUBLE) FROM floats; SELECT doubled FROM calling';
  const ZONES =
    "SET time_zone = 'UTC'; SELECT CONVERT_TZ('2027-07-01 12:00', 'UTC', 'Europe/Berlin')";

  test('it has time zones, and runs events', async () => {
    db = await newDatabase(user, 'mysql');
    expect(await query(db.connection, ZONES)).toBe('2027-07-01 14:00:00');
    await query(
      db.connection,
      `CREATE TABLE ticks (name text, server bigint);
       CREATE EVENT early ON SCHEDULE EVERY 1 SECOND DO INSERT INTO ticks VALUES ('early', @@server_id)`,
    );
    await eventually(async () => (await ticksOn(db.connection)) > 0);
  });

  test('the manual states every difference from a stock installation', async () => {
    const facts = `SHOW GLOBAL VARIABLES; SELECT concat(user, ''), host FROM mysql.user; SHOW DATABASES;
      SELECT plugin_name, plugin_status FROM information_schema.plugins; SHOW COLLATION;
      SELECT name FROM mysql.proc; SELECT name FROM mysql.event WHERE db = 'mysql'`;
    const container = await containerOf(cloud, user, db);
    const ask = (socket) =>
      runIn(container, `mariadb --no-defaults -S ${socket} -u root -NBe "$SQL"`, {
        Env: [`SQL=${facts}`],
      });
    // Debian's own settings, but for where its files are.
    await runIn(
      container,
      `own='--defaults-file=/etc/mysql/mariadb.cnf --datadir=/tmp/stock'
       mariadb-install-db $own --auth-root-authentication-method=normal --skip-test-db --innodb-flush-log-at-trx-commit=0
       mariadbd $own --socket=/tmp/stock.sock --pid-file=/tmp/stock.pid --port=3310 &>/tmp/stock.log &
       until [ -S /tmp/stock.sock ]; do kill -0 $! || { cat /tmp/stock.log; exit 1; }; sleep 0.1; done`,
    );
    const differences = unstated(
      'MariaDB',
      await ask('/tmp/mariadb.sock'),
      await ask('/tmp/stock.sock'),
    );
    await runIn(container, 'kill $(</tmp/stock.pid)');
    expect(differences).toEqual([db.name]);
  });

  longTest(
    'floats, views, time zones and events are the same after a restore and a switchover',
    async () => {
      await query(
        db.connection,
        `CREATE TABLE floats (v float); INSERT INTO floats VALUES (1234567), (151.20929), (12345.67);
       CREATE FUNCTION twice(n int) RETURNS int RETURN 2 * n; CREATE VIEW calling AS SELECT twice(4) AS doubled`,
      );
      const values = await query(db.connection, VALUES);
      expect(values).toMatch(/^1234567\n151\.2092\d+\n12345\.6699\d+\n8$/);
      const copy = await provision(user, '/databases/restore', {
        snapshot_id: (await takeSnapshot(user, db)).id,
      });
      expect(await query(copy.connection, VALUES)).toBe(values);
      await remove(user, copy);

      const replica = await newReplica(user, db);
      const insert = (name) => `INSERT INTO ticks VALUES ('${name}', @@server_id)`;
      await query(
        db.connection,
        `CREATE EVENT late ON SCHEDULE EVERY 1 SECOND DO ${insert('late')};
       CREATE EVENT off ON SCHEDULE EVERY 1 SECOND DISABLE DO ${insert('off')}`,
      );
      const server = await query(replica.connection, 'SELECT @@server_id');
      const ranThere = () =>
        query(
          directly(replica.connection),
          `SELECT DISTINCT name FROM ticks WHERE server = ${server} ORDER BY 1`,
        );
      expect([await query(replica.connection, VALUES), await ranThere()]).toEqual([values, '']);

      await user.post(`${replica.path}/switchover`, {}, WAIT);
      await eventually(async () => expect(await ranThere()).toBe('early\nlate'));
      await settled(user, db, { is_streaming: true });
      const former = directly(db.connection);
      const ownTicks = () => query(former, 'SELECT count(*) FROM ticks WHERE server = @@server_id');
      const [before, all] = [await ownTicks(), await ticksOn(former)];
      await eventually(async () => (await ticksOn(former)) > all + 4);
      expect([await ownTicks(), await ranThere()]).toEqual([before, 'early\nlate']);
      expect(await query(db.connection, VALUES)).toBe(values);
      expect(await query(db.connection, ZONES)).toBe('2027-07-01 14:00:00');
    },
  );
});
