import { doubtOf } from '#dist/libs/resources/datastores/dedicated/worker/failover/primary-discovery.js';

const SAYS = {
  writes: { dataGeneration: 0, reading: { isWritable: true } },
  follows: { dataGeneration: 0, reading: { isWritable: false } },
  booting: { dataGeneration: 0 },
  down: {},
  away: { standing: { isAway: true } },
  lost: { standing: { isAway: true, isLost: true } },
};

test.each([
  ['writes', 'follows', undefined],
  ['writes', 'away', undefined],
  ['follows', 'writes', undefined],
  ['lost', 'writes', undefined],
  ['down', 'down', undefined],
  ['lost', 'follows', undefined],
  ['writes', 'writes', '"first" and "second" take writes'],
  ['away', 'writes', '"first" has not said'],
  ['follows', 'booting', '"second" has not said'],
  ['down', 'lost', '"second" has not said'],
  ['follows', 'follows', 'does not know the server that leads'],
  ['follows', 'down', 'does not know the server that leads'],
])('a primary that %s, beside a replica that %s, leaves the doubt: %s', (first, second, doubt) => {
  const testimonies = Object.entries({ first, second }).map(([name, says]) => ({
    datastore: { name, hostId: name, isExpectedUp: true },
    ...SAYS[says],
  }));
  const hosts = new Map(testimonies.map(({ datastore, standing }) => [datastore.hostId, standing]));
  const context = { set: {}, primary: testimonies[0].datastore, hosts };
  expect(doubtOf(context, testimonies)).toEqual(doubt && expect.stringContaining(doubt));
});
