import { footprintOf } from '#dist/libs/resources/datastores/footprints/set-footprint.js';
import {
  lossesOn,
  protectionsOf,
  unprotectedAmong,
} from '#dist/libs/resources/risks/predict-losses.js';
import { stopsOn } from '#dist/libs/resources/risks/predict-stops.js';
import { hostOfAddress, hostOfMachine } from '#dist/libs/resources/risks/worker/locate.js';

const host = (id, fields) => ({
  id,
  zone: '',
  labels: {},
  scheduling: 'open',
  status: 'ready',
  nodeId: id,
  peers: [],
  cpus: 2,
  memoryBytes: 2 ** 31,
  cpuOvercommit: null,
  memoryOvercommit: null,
  isManager: true,
  silentSince: null,
  fencedAt: null,
  lostAt: null,
  ...fields,
});
const ELSEWHERE = { controlDatabase: null, blobStore: null, sharedServers: {} };
const situation = (fields) => ({
  hosts: ['a', 'b', 'c'].map((id) => host(id)),
  loads: new Map(),
  locations: ELSEWHERE,
  workerHostIds: [null],
  stops: [],
  data: [],
  backups: [],
  memberIds: [],
  balancers: [],
  pinnedVpcs: [],
  ...fields,
});
const subject = (id) => ({ id, name: id, type: 'thing', tenantId: 'ours' });
/** What the death of the host `a` does. */
function predict(fields) {
  const all = situation(fields);
  const stops = stopsOn(all.hosts[0], all).map((it) => `${it.subject.id} ${it.effect}`);
  const losses = lossesOn('a', protectionsOf(all), all);
  return [...stops.sort(), ...losses.map((it) => `${it.data.subject.id} loses ${it.extent}`)];
}

const member = { cpus: 1, memoryMb: 1500, vpcId: 'vpc' };
const group = (id, fields) => ({
  subject: subject(id),
  hostId: 'a',
  effect: 'interrupted',
  reason: '',
  replacements: [member],
  instanceIds: [`${id}-1`],
  ...fields,
});

test.each([
  ['all is well', {}, 'interrupted'],
  ['the control database dies too', { locations: { ...ELSEWHERE, controlDatabase: 'a' } }, 'down'],
  ['every worker dies too', { workerHostIds: ['a', 'a'] }, 'down'],
  ['a worker is left', { workerHostIds: ['a', 'b'] }, 'interrupted'],
  ['it was the only manager', { hosts: [host('a'), host('b', { isManager: false })] }, 'down'],
  [
    'another manager is silent',
    { hosts: [host('a'), host('b'), host('c', { silentSince: new Date() })] },
    'down',
  ],
  ['its VPC is only there', { pinnedVpcs: [{ id: 'vpc', hostId: 'a' }] }, 'down'],
])('a group, and the balancer in front of it, when %s', (_, fields, effect) => {
  const balancers = [{ subject: subject('lb'), instanceIds: ['web-1'] }];
  expect(predict({ stops: [group('web')], balancers, ...fields })).toEqual([
    `lb ${effect}`,
    `web ${effect}`,
  ]);
});

test('replacements take up the room that they are given', () => {
  expect(predict({ stops: ['x', 'y', 'z'].map((id) => group(id)) })).toEqual([
    'x interrupted',
    'y interrupted',
    'z down',
  ]);
});

const SYNCHRONOUS = { isSynchronous: true, syncState: 'held', isFailoverLossless: true };
function database([primaryHost, ...replicaHosts], set, replica) {
  const server = (id, hostId) => ({
    ...subject(id),
    hostId,
    status: 'RUNNING',
    dataGeneration: 1,
    servedDataGeneration: 1,
    ...(id !== 'db' && { isStreaming: true, lagMs: 0, ...replica }),
  });
  return footprintOf(
    {
      id: 'set',
      kind: 'database',
      tier: 'dedicated',
      engine: 'postgres',
      primaryId: 'db',
      cpus: 1,
      memoryMb: 512,
      ...set,
    },
    [server('db', primaryHost), ...replicaHosts.map((id) => server(`replica-${id}`, id))],
  );
}

test.each([
  ['no replica', database('a'), ['db down', 'db loses everything']],
  [
    'a replica beside it',
    database('aa'),
    ['db down', 'replica-a interrupted', 'db loses everything'],
  ],
  ['a replica elsewhere', database('ab'), ['db interrupted', 'db loses last_writes']],
  [
    'a replica that lags',
    database('ab', {}, { lagMs: 60_000 }),
    ['db down', 'db loses last_writes'],
  ],
  ['a synchronous replica', database('ab', SYNCHRONOUS), ['db interrupted']],
  [
    'its only synchronous replica there',
    database('ba', SYNCHRONOUS),
    ['db interrupted', 'replica-a interrupted'],
  ],
  ['one of two replicas there', database('bac', SYNCHRONOUS), ['replica-a down']],
  [
    'its replica and every worker there',
    { ...database('ba'), workerHostIds: ['a'] },
    ['db down', 'replica-a down'],
  ],
])('a database with %s', (_, footprint, expected) => {
  expect(predict(footprint)).toEqual(expected);
});

test.each([
  [{ takenAt: null, hasFailed: true }, null, 'failed', 'everything'],
  [{ takenAt: new Date() }, null, 'unverified', 'since_backup'],
  [{ takenAt: new Date(), verifiedTakenAt: new Date() }, 'b', undefined, 'since_backup'],
  [{ takenAt: new Date(), verifiedTakenAt: new Date() }, 'a', 'same_host', 'everything'],
])(
  'a volume with the backups %j, in a blob store on the host %s',
  (backups, blobStore, gap, lost) => {
    const fields = {
      data: [{ subject: subject('disk'), place: { hostId: 'a' }, sourceId: 'disk' }],
      backups: [{ sourceId: 'disk', ...backups }],
      locations: { ...ELSEWHERE, blobStore },
    };
    expect(predict(fields)).toEqual([`disk loses ${lost}`]);
    expect(unprotectedAmong(protectionsOf(situation(fields)), false)[0]?.backup).toBe(gap);
  },
);

describe('where a worker and its backends are', () => {
  const routes = (address) => ['10.0.0.0/24', `${address}/32`, '172.18.0.0/16', '172.18.0.1/32'];
  const hosts = [
    { id: 'a', url: null, address: '10.0.0.1', routes: routes('10.0.0.1') },
    { id: 'b', url: 'ssh://b', address: '10.0.0.2', routes: routes('10.0.0.2') },
  ];
  const locate = (cidr, hasEngineSocket, ...addresses) => {
    const machine = { cidrs: [cidr], hasEngineSocket };
    const found = addresses.map((address) => hostOfAddress(address, machine, hosts));
    return [hostOfMachine(machine, hosts), ...found].map((it) => it?.id);
  };

  test('on a host, its neighbours are other machines', () => {
    expect(locate('10.0.0.2/24', false, '127.0.0.1', '10.0.0.1', '10.0.0.9')).toEqual([
      'b',
      'b',
      'a',
      undefined,
    ]);
  });
  test('in a container, its neighbours are on the same host', () => {
    expect(locate('172.18.0.5/16', true, '172.18.0.6', '10.0.0.9')).toEqual(['a', 'a', undefined]);
  });
  test('on a machine of its own, what is local is on no host', () => {
    expect(locate('10.0.0.9/24', true, '127.0.0.1', '10.0.0.8')).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
  });
});
