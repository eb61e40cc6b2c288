import { randomUUID } from 'node:crypto';
import pg from 'pg';
import { psql, redisCli } from './clients.js';
import { WAIT } from './cloud.js';
import { eventually } from './wait.js';

/** The two kinds of share, each with its real client. */
export const KINDS = {
  database: {
    engine: 'postgres',
    path: '/databases',
    request: { engine: 'postgres' },
    write: ({ connection_string: url }, text) =>
      psql(
        url,
        `CREATE TABLE IF NOT EXISTS "my ""notes""" (a text); TRUNCATE "my ""notes"""; INSERT INTO "my ""notes""" VALUES ('${text}')`,
      ),
    read: ({ connection_string: url }) => psql(url, 'TABLE "my ""notes"""'),
  },
  cache: {
    engine: 'redis',
    path: '/caches',
    // Small, since a server hands out no more than it has, and has a part of the machine's memory.
    request: { memory_mb: 16 },
    write: (it, text) => redisCli(it.connection_string, 'SET', `${it.key_prefix}my "notes"`, text),
    read: (it) => redisCli(it.connection_string, 'GET', `${it.key_prefix}my "notes"`),
  },
};

export const newName = () => `it's a "share"-${randomUUID().slice(0, 8)}`;

export const requestFor = (kind, fields) => ({
  name: newName(),
  tier: 'shared',
  ...KINDS[kind].request,
  ...fields,
});

/** A resource, with its path and its connection. */
export async function connected(user, kind, resource) {
  const path = `${KINDS[kind].path}/${resource.id}`;
  return { ...resource, path, ...(await user.get(`${path}/connection`)) };
}

export const newShare = async (user, kind, fields) =>
  connected(user, kind, await user.post(KINDS[kind].path, requestFor(kind, fields), WAIT));

export async function sqlAt(url, sql, values) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(sql, values)).rows;
  } finally {
    await client.end();
  }
}

/** The users, databases and keys that the shared servers have of one share, or of all. */
export async function namesOnServers({ shared: { postgres, redis } }, { username = 'cy_' } = {}) {
  const sql = 'SELECT rolname AS name FROM pg_roles UNION ALL SELECT datname FROM pg_database';
  const lines = async (...words) =>
    (await redisCli(redis.url.replace('//:', '//default:'), ...words)).split('\n');
  const names = [
    postgres ? (await sqlAt(postgres.url, sql)).map(({ name }) => name) : [],
    redis ? await lines('ACL', 'USERS') : [],
  ].flat();
  const keys = redis
    ? await lines('KEYS', `${username === 'cy_' ? '' : username.slice(-15)}*`)
    : [];
  return [...names.filter((name) => name.startsWith(username)), ...keys.filter(Boolean)].sort();
}

export const poolFilled = (cloud, count) =>
  eventually(
    async () =>
      expect(
        await cloud.sql('SELECT id FROM shares WHERE sealed_password IS NOT NULL'),
      ).toHaveLength(count),
    { withinMs: 60_000 },
  );

/** Brings the next survey forward. */
export const survey = (cloud) =>
  cloud.sql(`UPDATE job_executions SET due_at = now(), nudged = true WHERE kind = 'shared-survey'`);
