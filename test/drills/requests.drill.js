// Generated requests to every route and to the SQS and S3 endpoints, of an api without a worker.
import { randomInt } from 'node:crypto';
import { parseArgs } from 'node:util';
import { Cloud } from '../support/index.js';
import { API_ALONE, LEAST_SHARE_REACHED, Tally, tryEverything } from '../support/requests/index.js';

const PER_VALUE = 4;
const options = {
  seed: { type: 'string', default: String(randomInt(1e6)) },
  json: { type: 'boolean' },
  rounds: { type: 'string', default: '10' },
};
const { values } = parseArgs({ options });
const seed = Number(values.seed);
const rounds = Number(values.rounds);
if (!Number.isInteger(seed) || !(rounds >= 1)) {
  console.error('--seed must be a whole number, and --rounds 1 or more.');
  process.exit(2);
}

const cloud = new Cloud();
try {
  console.error(`Seed ${seed}. To draw the same again: npm run drill -- requests --seed=${seed}`);
  await cloud.start(API_ALONE);
  const tally = new Tally(cloud.api.url);
  for (let round = 0; round < rounds; round++) {
    await tryEverything(cloud, tally, seed + round, PER_VALUE);
  }
  await tally.close();

  const result = { seed, ...tally.summary, faults: tally.faults, errors: cloud.errorsLogged() };
  console.log(JSON.stringify(result, null, values.json ? 0 : 2));
  const isShallow = result.shareReached < LEAST_SHARE_REACHED;
  if (isShallow || result.faults.length + result.errors.length > 0) process.exitCode = 1;
} finally {
  await cloud.stop();
}
