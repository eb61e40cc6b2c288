// 10,000 instances, 1000 tenants and a million history rows, beside a tenth of that. The instances
// are on a stand-in for Docker, which no other benchmark or test uses.
import { isSandboxed } from '../test/support/sandbox.js';
import { startSharedEngine } from '../test/support/index.js';
import { partsNamed, report } from './measure.js';
import { Installation } from './scale/installation.js';
import { compareRequests } from './scale/requests.js';
import { churn, idle } from './scale/soak.js';

const TENANTS = 1000;

const engine = isSandboxed ? await startSharedEngine([]) : undefined;
const host = engine?.host ?? process.env.DOCKER_HOST;

async function requests(large) {
  const small = new Installation();
  try {
    return await compareRequests(await small.start(host, TENANTS / 10), large);
  } finally {
    await small.stop();
  }
}

const large = new Installation();
try {
  await large.start(host, TENANTS);
  const facts = { tenants: TENANTS, first_look_s: Math.round(large.firstLookMs / 1000) };
  for (const part of partsNamed({ requests, idle, churn })) {
    await report(large.cloud, facts, await part(large));
  }
} finally {
  await large.stop();
  await engine?.stop();
}
