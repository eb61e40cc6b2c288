// A synchronous invocation that finds no container, against one that finds its handler warm. Both
// are timed at the client, in turns within one run, and their medians are compared.
import { containersOf, ECHO, FUNCTION_IMAGES, newFunction } from '../test/support/functions.js';
import { eventually } from '../test/support/wait.js';
import { benchmark, median, timed } from './measure.js';

const TARGET_RATIO = 0.05;
const ROUNDS = 7;
const WARM_CALLS = 30;
const CODE = [{ 'index.js': ECHO }, { 'main.py': 'def handler(event):\n    return event' }];

async function call({ url, headers }, { id }, isCold) {
  const body = JSON.stringify(Math.random());
  const [ms, answer] = await timed(async () =>
    (await fetch(`${url}/functions/${id}/invoke`, { method: 'POST', headers, body })).json(),
  );
  const isRight = answer.data?.result === Number(body) && answer.data.is_cold === isCold;
  if (!isRight) throw new Error(JSON.stringify(answer));
  return ms;
}

async function compare(cloud, files) {
  const fn = await newFunction(cloud.operator, files, { idle_seconds: 1 });
  const cold = [];
  const warm = [];
  for (let round = 0; round <= ROUNDS; round++) {
    const times = [await call(cloud.operator, fn, true)];
    for (let n = 0; n < WARM_CALLS; n++) times.push(await call(cloud.operator, fn, false));
    await eventually(async () => (await containersOf(cloud)).length === 0);
    // The first round warms the servers up.
    if (round === 0) continue;
    cold.push(times[0]);
    warm.push(...times.slice(1));
  }
  const ratio = median(warm) / median(cold);
  return {
    runtime: fn.runtime,
    cold_ms: Math.round(median(cold)),
    warm_ms: Number(median(warm).toFixed(1)),
    ratio: Number(ratio.toFixed(3)),
    met: ratio < TARGET_RATIO,
  };
}

await benchmark(
  { target_ratio: TARGET_RATIO, rounds: ROUNDS },
  async (cloud) => {
    const results = [];
    for (const files of CODE) results.push(await compare(cloud, files));
    return results;
  },
  { images: FUNCTION_IMAGES },
);
