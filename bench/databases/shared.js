// A shared database against a bare CREATE ROLE and CREATE DATABASE, and a burst that outruns the pool.
import { once } from 'node:events';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { expect } from 'expect';
import pg from 'pg';
import { eventually, times } from '../../test/support/index.js';
import { hasMongodb } from '../../test/support/mongodb-programs.js';
import { sqlAt, poolFilled, requestFor } from '../../test/support/shared.js';
import { median, timed } from '../measure.js';

globalThis.expect = expect;

const TARGET_RATIO = 0.5;
const POOL = 20;
const BURST = 200;
export const ROUNDS = 21;

export const SHARED_CLOUD = {
  shared: ['postgres', ...(hasMongodb() ? ['mongodb'] : [])],
  env: { CLOUDYARD_SHARED_POOL: `${POOL}` },
};

/** On a kept connection, as the bare statements are, and without the tests' check of each answer. */
export async function create({ url, headers }, engine = 'postgres') {
  const options = { method: 'POST', headers: { ...headers, Prefer: 'wait=120' } };
  const sent = request(`${url}/databases`, options).end(
    JSON.stringify(requestFor('database', { engine })),
  );
  const [response] = await once(sent, 'response');
  const body = await json(response);
  if (body.data?.status !== 'RUNNING') throw new Error(JSON.stringify(body));
  return body.data;
}

export const calm = async (cloud) => {
  await poolFilled(cloud, POOL * Object.keys(cloud.shared).length);
  const busy = 'SELECT kind FROM job_executions WHERE due_at <= now()';
  await eventually(async () => expect(await cloud.sql(busy)).toEqual([]));
};

/** It also warms the api up. */
async function burst(cloud, user) {
  await calm(cloud);
  const [allMs, answers] = await timed(() => times(BURST, () => timed(() => create(user))));
  const names = new Set();
  for (const [, { id }] of answers) {
    const { connection_string: url } = await user.get(`/databases/${id}/connection`);
    const [, [{ name }]] = await Promise.all([
      sqlAt(url, 'CREATE TABLE only_once ()'),
      sqlAt(url, 'SELECT current_database() AS name'),
    ]);
    names.add(name);
  }
  return {
    measure: `${BURST} shared databases at once, from a pool of ${POOL}`,
    cloudyard_ms: Math.round(allMs),
    distinct: names.size,
    met: names.size === BURST,
  };
}

async function oneByOne(cloud, user) {
  const admin = new pg.Client(cloud.shared.postgres.url);
  await admin.connect();
  const bare = [];
  const ours = [];
  try {
    for (let round = 0; round < ROUNDS; round++) {
      await calm(cloud);
      ours.push((await timed(() => create(user)))[0]);
      await calm(cloud);
      const [bareMs] = await timed(async () => {
        await admin.query(`CREATE ROLE bare_${round} LOGIN PASSWORD 'bare'`);
        await admin.query(`CREATE DATABASE bare_${round} OWNER bare_${round}`);
      });
      bare.push(bareMs);
    }
  } finally {
    await admin.end();
  }
  return resultOf('A shared database', bare, ours);
}

export function resultOf(measure, bare, ours) {
  const ratio = Number((median(ours) / median(bare)).toFixed(2));
  return {
    measure,
    bare_ms: Number(median(bare).toFixed(1)),
    cloudyard_ms: Number(median(ours).toFixed(1)),
    ratio,
    target: TARGET_RATIO,
    met: ratio <= TARGET_RATIO,
  };
}

export async function measureShared(cloud) {
  const crowd = await burst(cloud, await cloud.newUser());
  return [await oneByOne(cloud, await cloud.newUser()), crowd];
}
