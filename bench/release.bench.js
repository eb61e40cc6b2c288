// Reads and queue rates of this checkout, in turns with those of an earlier release on the same machine.
import autocannon from 'autocannon';
import { earlierRelease } from '../test/support/earlier-release.js';
import { Cloud, launch, times } from '../test/support/index.js';
import { newQueue } from '../test/support/queues.js';
import { QuickClient } from '../test/support/quick-client.js';
import { inTurns, median, partsNamed, report, rounded, timed } from './measure.js';
import { inTens, singly } from './queues/subjects.js';

const TARGETS = { least_ratio: 0.9 };
/** Many short rounds, each compared within itself, since a machine's speed drifts by more than a tenth. */
const ROUNDS = 21;
const ROUND_SECONDS = 1;
const QUEUE_CLIENTS = 64;
const roles = ['api', 'worker'];
/** Both rates are counted as ever, and never reached. */
const env = { CLOUDYARD_RATE_LIMIT: '10000000', CLOUDYARD_MESSAGE_RATE_LIMIT: '10000000' };

const reads =
  (connections) =>
  async ({ user, instance }) => {
    const url = `${user.url}/instances/${instance.id}`;
    const result = await autocannon({
      url,
      headers: user.headers,
      connections,
      duration: ROUND_SECONDS,
    });
    if (result.non2xx + result.errors > 0) throw new Error(`Requests to ${url} have failed`);
    return result['2xx'] / result.duration;
  };

const messages =
  (cycleOf) =>
  async ({ cloud, client, queue }) => {
    await cloud.sql('VACUUM');
    const cycle = cycleOf(client, queue);
    const endsMs = performance.now() + ROUND_SECONDS * 1000;
    let count = 0;
    const [ms] = await timed(() =>
      times(QUEUE_CLIENTS, async () => {
        while (performance.now() < endsMs) {
          const done = await cycle();
          count += done;
        }
      }),
    );
    return (count / ms) * 1000;
  };

const MEASURES = {
  reads8: ['Reading an instance, 8 clients', reads(8)],
  reads64: ['Reading an instance, 64 clients', reads(64)],
  single: ['Messages, one a call', messages(singly)],
  batch: ['Messages, ten a call', messages(inTens)],
};

async function subjectIn(cloud) {
  const user = await cloud.newUser();
  return {
    cloud,
    user,
    client: new QuickClient(user),
    instance: await launch(user),
    queue: await newQueue(user),
  };
}

const [earlier, current] = [new Cloud(), new Cloud()];
const subjects = [];
try {
  await earlier.start({ roles, env: { ...env, ...earlierRelease() } });
  subjects.push(await subjectIn(earlier));
  await current.start({ roles, env, machine: { socket: earlier.engine.host } });
  subjects.push(await subjectIn(current));

  const results = [];
  for (const [measure, rateOf] of partsNamed(MEASURES)) {
    const ways = subjects.map((subject) => () => rateOf(subject));
    const [before, now] = await inTurns(ROUNDS, ways);
    const ratio = median(now.map((rate, round) => rate / before[round]));
    results.push({
      measure,
      earlier_per_s: Math.round(median(before)),
      current_per_s: Math.round(median(now)),
      ratio: rounded(ratio),
      met: ratio >= TARGETS.least_ratio,
    });
  }
  await report(current, TARGETS, results);
} finally {
  await Promise.all(subjects.map(({ client }) => client.close()));
  await current.stop();
  await earlier.stop();
}
