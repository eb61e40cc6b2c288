import { chooseHost } from '#dist/libs/resources/hosts/scheduler/placement-rules.js';
import { peersOf, roleOf } from '#dist/libs/resources/hosts/fleet/worker/swarm-rules.js';
import { diceOf } from '../support/chaos/dice.js';

const SMALL = { cpus: 1, memoryMb: 512 };

const host = (id, fields) => ({
  id,
  name: id,
  address: `address of ${id}`,
  zone: '',
  labels: {},
  scheduling: 'open',
  status: 'ready',
  cpus: 2,
  memoryBytes: 2 ** 31,
  cpuOvercommit: null,
  memoryOvercommit: null,
  nodeId: id,
  peers: [],
  isManager: false,
  silentSince: null,
  fencedAt: null,
  lostAt: null,
  ...fields,
});
const LOST = {
  nodeId: null,
  silentSince: new Date(0),
  fencedAt: new Date(0),
  lostAt: new Date(0),
};

/** Places members of one spread group in turn. Gives each one's host, or why it has none. */
function fill(hosts, sizes, constraints = {}, loads = new Map()) {
  return sizes.map((size) => {
    const { hostId, obstacle } = chooseHost(size, constraints, hosts, loads);
    if (obstacle) return obstacle;
    const { cpus = 0, memoryMb = 0, placements = 0, inSpreadGroup = 0 } = loads.get(hostId) ?? {};
    loads.set(hostId, {
      cpus: cpus + size.cpus,
      memoryMb: memoryMb + size.memoryMb,
      placements: placements + 1,
      inSpreadGroup: inSpreadGroup + 1,
    });
    return hostId;
  });
}

test('a spread group takes another zone before another host, and another host before the same', () => {
  const hosts = [host('a', { zone: '1' }), host('b', { zone: '1' }), host('c', { zone: '2' })];
  expect(fill(hosts, Array(4).fill(SMALL))).toEqual(['a', 'c', 'b', 'c']);
});

test('a spread group is spread even if that means the fuller host', () => {
  const loads = new Map([['b', { cpus: 3, memoryMb: 1500, placements: 3, inSpreadGroup: 0 }]]);
  expect(fill([host('a'), host('b')], [SMALL, SMALL], {}, loads)).toEqual(['a', 'b']);
});

test('what fits nowhere is told what each host lacks', () => {
  const hosts = [host('a'), host('b'), host('c', { scheduling: 'draining' }), host('d', LOST)];
  expect(fill(hosts, [{ cpus: 1, memoryMb: 4096 }])).toEqual([
    'No host can take it: each of 2 lacks 4096 MB of free memory, one takes no new work, one is lost.',
  ]);
});

test('what is bound to a host waits for it, whatever capacity the others have', () => {
  const hosts = [host('a'), host('b', { scheduling: 'cordoned' })];
  expect(fill(hosts, [SMALL], { on: 'b' })).toEqual([
    'Its VPC or its volume is on one host, which takes no new work.',
  ]);
});

test('a zone is matched in any letter case, and every label must match', () => {
  const labels = { disk: 'ssd', gpu: 'yes' };
  const hosts = [host('a', { labels: { disk: 'ssd' } }), host('b', { zone: 'Rack-2', labels })];
  expect(fill(hosts, [SMALL], { selector: { zone: 'rack-2' } })).toEqual(['b']);
  expect(fill(hosts, [SMALL], { selector: { labels } })).toEqual(['b']);
  expect(fill(hosts, [SMALL], { selector: { labels: { disk: 'tape' } } })).toEqual([
    'No host can take it: each of 2 lacks the label disk=tape.',
  ]);
});

test('no host is given more than it has, and nothing waits that would fit', () => {
  const dice = diceOf('placement', 'sizes');
  for (let round = 0; round < 50; round++) {
    const hosts = ['a', 'b', 'c'].map((id) =>
      host(id, { memoryBytes: 2 ** (30 + dice.below(3)), zone: dice.pick(['1', '2']) }),
    );
    const loads = new Map();
    const freeMb = ({ id, memoryBytes }) => memoryBytes / 2 ** 20 - (loads.get(id)?.memoryMb ?? 0);
    for (let n = 0; n < 12; n++) {
      const size = { cpus: 1, memoryMb: 256 * (1 + dice.below(6)) };
      const fits = hosts.some((it) => freeMb(it) >= size.memoryMb);
      expect(fill(hosts, [size], {}, loads)[0]).toMatch(fits ? /^[abc]$/ : /^No host/);
      expect(Math.min(...hosts.map(freeMb))).toBeGreaterThanOrEqual(0);
    }
  }
});

const managersOf = (hosts) =>
  hosts.filter((it) => roleOf(it, hosts) === 'manager').map(({ id }) => id);

test('there are one, three or five managers', () => {
  const counts = [1, 2, 3, 4, 5, 9].map(
    (length) => managersOf(Array.from({ length }, (_, n) => host(`${n}`))).length,
  );
  expect(counts).toEqual([1, 1, 3, 3, 5, 5]);
});

test("a lost manager's seat goes to a spare host, and nobody else loses theirs", () => {
  const hosts = [host('a', LOST), ...['b', 'c'].map((id) => host(id, { isManager: true }))];
  expect(managersOf(hosts)).toEqual(['b', 'c']);
  expect(managersOf([...hosts, host('d')])).toEqual(['b', 'c', 'd']);
  expect(peersOf(hosts[1], hosts)).toEqual(['address of c']);
});
