// GET /instances/:id with its key checked, its rate counted and its log line written, taking turns
// with a bare Fastify and pg server on the same row.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import autocannon from 'autocannon';
import { launch } from '../test/support/index.js';
import { benchmark, inTurns, median, rounded } from './measure.js';

const TARGETS = { least_ratio: 0.6 };
const ROUNDS = 7;
const ROUND_SECONDS = 3;
const CLIENTS = [8, 64];
/** Counted as ever, and never reached. */
const env = { CLOUDYARD_RATE_LIMIT: '10000000' };

async function rateOf(url, headers, connections) {
  const result = await autocannon({ url, headers, connections, duration: ROUND_SECONDS });
  if (result.non2xx + result.errors > 0) throw new Error(`Requests to ${url} have failed`);
  return result['2xx'] / result.duration;
}

async function measure(cloud) {
  const user = await cloud.newUser();
  const { id } = await launch(user);
  const bare = fork('bench/reads/bare-server.js', { env: cloud.env });
  try {
    const [bareUrl] = await once(bare, 'message');
    const rows = [];
    for (const clients of CLIENTS) {
      const ask = (url) => () => rateOf(`${url}/instances/${id}`, user.headers, clients);
      const [theirs, ours] = (await inTurns(ROUNDS, [bareUrl, user.url].map(ask))).map(median);
      rows.push({
        clients,
        bare_per_s: Math.round(theirs),
        cloudyard_per_s: Math.round(ours),
        ratio: rounded(ours / theirs),
        met: ours / theirs >= TARGETS.least_ratio,
      });
    }
    return rows;
  } finally {
    bare.kill();
  }
}

await benchmark(TARGETS, measure, { env });
