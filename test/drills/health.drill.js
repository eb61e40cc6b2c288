// How soon `observed` tells of each fault that a kind's own `status` does not show.
import { expect } from 'expect';
import {
  CLOUD_OPTIONS,
  HIDDEN_FAULTS,
  makeSubjects,
  observeFault,
} from '../support/hidden-faults.js';
import { Cloud } from '../support/index.js';

globalThis.expect = expect;

const limitMsOf = (fault) => (fault === 'no worker' ? 30_000 : 10_000);

const cloud = new Cloud();
try {
  await cloud.start(CLOUD_OPTIONS);
  const subjects = await makeSubjects(cloud);
  const results = [];
  for (const fault of Object.keys(HIDDEN_FAULTS)) {
    const observedMs = Math.round(await observeFault(subjects, fault));
    results.push({ fault, observed_ms: observedMs, limit_ms: limitMsOf(fault) });
  }
  const errors = cloud.errorsLogged();
  if (process.argv.includes('--json')) console.log(JSON.stringify({ results, errors }));
  else {
    console.log({ errors });
    console.table(results);
  }
  if (results.some((it) => it.observed_ms > it.limit_ms) || errors.length > 0) process.exitCode = 1;
} finally {
  await cloud.stop();
}
