// Each request goes to the small installation and the large one in turn, from one tenant after another.
import { TOOLBOX, WAIT } from '../../test/support/index.js';
import { inTurns, median, rounded, timed } from '../measure.js';

const MOST_RATIO = 1.25;
const AT_ONCE = { Prefer: 'wait=0' };

const read =
  (pathOf) =>
  async ({ call, ids }, round) => {
    // Keys are remembered for a moment, which would favour the installation that has fewer.
    await call('GET', '/instance-types');
    return (await timed(() => call('GET', pathOf(ids[round % ids.length]))))[0];
  };

/** What is made is deleted again, so that the size stays. */
const create =
  (path, body, headers) =>
  async ({ call }, _, installation) => {
    await call('GET', '/instance-types');
    const [ms, made] = await timed(() => call('POST', path, { name: 'new', ...body }, headers));
    if (headers === WAIT && !made.ready) throw new Error(`Not launched: ${made.status_reason}`);
    await installation.quiet({ everyMs: 10 });
    await call('DELETE', `${path}/${made.id}`, undefined, WAIT);
    await installation.quiet({ everyMs: 10 });
    return ms;
  };

const REQUESTS = {
  'An instance, by id': [301, read((id) => `/instances/${id}`)],
  'An instance, by name': [301, read(() => '/instances/web-7')],
  "A tenant's instances": [301, read(() => '/instances')],
  "A tenant's events": [301, read(() => '/events')],
  "An instance's events": [301, read((id) => `/events?resource_id=${id}`)],
  'Audit entries': [301, read(() => '/audit')],
  'A launch, until accepted': [101, create('/instances', { image: TOOLBOX })],
  'A launch, until it runs': [101, create('/instances', { image: TOOLBOX }, WAIT)],
  'A VPC, until accepted': [51, create('/vpcs', {}, AT_ONCE)],
  'A secret': [101, create('/secrets', { value: 'hidden' })],
};

export async function compareRequests(small, large) {
  const rows = [];
  for (const [what, [rounds, ask]] of Object.entries(REQUESTS)) {
    const ways = [small, large].map((installation) => (round) => {
      const { tenants } = installation;
      return ask(tenants[(rows.length * rounds + round) % tenants.length], round, installation);
    });
    const [tenthMs, fullMs] = (await inTurns(rounds, ways)).map(median);
    const ratio = fullMs / tenthMs;
    rows.push({
      what,
      tenth_ms: rounded(tenthMs),
      full_ms: rounded(fullMs),
      ratio: rounded(ratio),
      met: ratio <= MOST_RATIO,
    });
  }
  return rows;
}
