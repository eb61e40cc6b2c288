import { ambiguityOf } from '#dist/libs/resources/datastores/dedicated/worker/failover/primary-discovery.js';

const SAYS = {
  writes: { dataGeneration: 0, reading: { isWritable: true } },
  follows: { dataGeneration: 0, reading: { isWritable: false } },
  booting: { dataGeneration: 0 },
  down: {},
  away: { host: { isAway: true } },
  lost: { host: { isAway: true, isLost: true } },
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
])(
  'a primary that %s, beside a replica that %s, leaves this unclear: %s',
  (first, second, ambiguity) => {
    const reports = Object.entries({ first, second }).map(([name, says]) => ({
      datastore: { name, hostId: name, isExpectedUp: true },
      ...SAYS[says],
    }));
    const hosts = new Map(reports.map(({ datastore, host }) => [datastore.hostId, host ?? {}]));
    const context = { set: {}, primary: reports[0].datastore, hosts };
    expect(ambiguityOf(context, reports)).toEqual(ambiguity && expect.stringContaining(ambiguity));
  },
);
