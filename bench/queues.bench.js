// Messages a second over HTTP against the same work on the same Postgres. A name narrows the run.
import { setTimeout as sleep } from 'node:timers/promises';
import { newQueue } from '../test/support/queues.js';
import { QuickClient } from '../test/support/quick-client.js';
import { times } from '../test/support/wait.js';
import { benchmark, median, partsNamed, timed } from './measure.js';
import { BODY, inTens, singly, startPgBoss, startPlainSql } from './queues/subjects.js';

const CLIENTS = 64;
/** Node.js takes some thousands of calls to compile a path, in a baseline as in the api. */
const WARM_UP_ROUNDS = 6;
const ROUNDS = 5;
const ROUND_MS = 3000;
const WAKES = 101;

async function rateOf(cycle) {
  const endsMs = performance.now() + ROUND_MS;
  let count = 0;
  const [ms] = await timed(() =>
    times(CLIENTS, async () => {
      while (performance.now() < endsMs) {
        const done = await cycle();
        count += done;
      }
    }),
  );
  return (count / ms) * 1000;
}

/** The median rate of each. They take turns after a warm-up, each on vacuumed tables. */
async function race(cloud, ...cycles) {
  const rates = cycles.map(() => []);
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const [at, cycle] of cycles.entries()) {
      await cloud.sql('VACUUM');
      const rate = await rateOf(cycle);
      if (round >= 0) rates[at].push(rate);
    }
  }
  return rates.map(median);
}

function row(measure, [baseline, cloudyard], target) {
  const ratio = Number((cloudyard / baseline).toFixed(2));
  const rates = { baseline: Math.round(baseline), cloudyard: Math.round(cloudyard) };
  return { measure, ...rates, ratio, target, met: cloudyard / baseline >= target };
}

async function against(start, cloud, ours) {
  const baseline = await start(cloud.postgres.url);
  return race(cloud, baseline.cycle, ours).finally(baseline.stop);
}

async function fill(cloud, queue, count) {
  await cloud.sql(
    `INSERT INTO messages (store, id, sender_id, body, bytes, sent_at, enqueued_at, visible_at)
     SELECT store, gen_random_uuid(), user_id, $2, length($2), now(), now(), now()
     FROM queues, generate_series(1, $3) WHERE id = $1`,
    [queue.id, BODY, count],
  );
  await cloud.sql('CHECKPOINT');
}

const MEASURES = {
  async single({ cloud, client, queue }) {
    const rates = await against(startPgBoss, cloud, singly(client, queue));
    return row('One a call, against pg-boss', rates, 1.5);
  },

  async batch({ cloud, client, queue }) {
    const rates = await against(startPlainSql, cloud, inTens(client, queue));
    return row('Ten a call, against plain SQL', rates, 0.5);
  },

  /** From before the send at one process until the receiver at another has it. */
  async wake({ cloud, user, client, queue: { path } }) {
    const other = await cloud.spawn('api');
    const sender = new QuickClient(user.with({}, other.url));
    const samples = [];
    while (samples.length < WAKES) {
      const waiting = client.call('GET', `${path}/messages?wait_seconds=20`);
      await sleep(50);
      const [ms, [message]] = await timed(() => {
        const sending = sender.call('POST', `${path}/messages`, { body: BODY });
        return Promise.all([waiting, sending]).then(([hand]) => hand);
      });
      samples.push(ms);
      await client.call('DELETE', `${path}/messages/${message.receipt_handle}`);
    }
    await Promise.all([sender.close(), other.kill()]);
    const ms = Number(median(samples).toFixed(1));
    return { measure: 'Milliseconds to wake', cloudyard: ms, target: 20, met: ms <= 20 };
  },

  /** One after the other, since the small backlog is to be measured in a small table. */
  async backlog({ cloud, client, queue }) {
    const rates = [];
    for (const count of [10_000, 990_000]) {
      await fill(cloud, queue, count);
      rates.push(...(await race(cloud, singly(client, queue))));
    }
    const reads = [];
    while (reads.length < 21) reads.push((await timed(() => client.call('GET', queue.path)))[0]);
    return [
      row('Behind a million, against ten thousand', rates, 0.8),
      { measure: 'Milliseconds to read that depth', cloudyard: Number(median(reads).toFixed(1)) },
    ];
  },
};

async function measure(cloud) {
  const user = await cloud.newUser();
  const client = new QuickClient(user);
  const results = [];
  for (const part of partsNamed(MEASURES)) {
    const queue = await newQueue(user, { name: part.name });
    results.push(await part({ cloud, user, client, queue }));
  }
  await client.close();
  return results.flat();
}

await benchmark({ clients: CLIENTS, body_bytes: BODY.length }, measure, {
  docker: false,
  env: { CLOUDYARD_MESSAGE_RATE_LIMIT: '10000000' },
});
