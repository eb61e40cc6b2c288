import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { chargesOf } from '#dist/libs/resources/usage/worker/charges.js';
import { readingsOf } from '#dist/libs/resources/usage/worker/readings.js';

const GB = 2 ** 30;
const at = (time) => Date.parse(`2026-${time}Z`);
const resource = (id, fields) => ({
  id,
  name: id,
  tenantId: 't',
  type: 'instance',
  createdAt: new Date(0),
  deletedAt: null,
  ...fields,
});
const member = (id, hostId, fields) =>
  resource(id, {
    partOf: 'group',
    container: { hostId, kind: 'instance', id },
    reservation: { instanceType: 'basic-2', cpus: 1, memoryBytes: GB },
    ...fields,
  });
const group = resource('group', { type: 'scaling group' });
const sample = (used, seconds = 20) => ({
  seconds,
  containers: new Map(Object.entries(used).map(([id, it]) => [`instance ${id}`, it])),
});
const roundOf = (resources, samples = {}) => ({
  resources,
  samples: new Map(Object.entries(samples)),
  traffic: new Map(),
  seconds: 20,
});
const half = { cpuSeconds: 10, memoryBytes: GB / 4 };

test("a group's figures are its members' sums, and a gap while one member's host does not answer", () => {
  const resources = [group, member('a', 'one'), member('b', 'two'), member('stopped', 'one')];
  const figuresWith = (samples) => readingsOf(roundOf(resources, samples))[0].figures;
  const one = sample({ a: half });
  expect(figuresWith({ one, two: sample({ b: half }) })).toEqual({ cpus: 1, memoryBytes: GB / 2 });
  expect(figuresWith({ one })).toEqual({});
  const first = { ...sample({ b: half }), seconds: undefined };
  expect(figuresWith({ one, two: first })).toEqual({ memoryBytes: GB / 2 });
});

test("a time without a leader is split between its months, and counts only a resource's life", () => {
  const createdAt = new Date(at('01-31T22:00:00'));
  const deletedAt = new Date(at('02-01T03:00:00'));
  const round = roundOf([group, member('a', 'one', { createdAt, deletedAt })]);
  expect(chargesOf(round, at('01-31T12:00:00'), at('02-01T12:00:00'))).toMatchObject([
    { month: new Date(at('01-01T00:00:00')), instance_hours: 2, reserved_cost: 0.02 },
    { month: new Date(at('02-01T00:00:00')), instance_hours: 3, measured_hours: 0, used_cost: 0 },
  ]);
});

test('the used cost is the reserved cost times the larger of the shares of CPU and memory', () => {
  const round = roundOf([group, member('a', 'one')], { one: sample({ a: half }) });
  const [charge] = chargesOf(round, at('01-10T00:00:00'), at('01-10T00:00:20'));
  expect(charge.used_cost / charge.reserved_cost).toBeCloseTo(0.5);
  expect(charge.used_memory_gb_hours / charge.reserved_memory_gb_hours).toBeCloseTo(0.25);
});

const ID = 'ab'.repeat(32);
(process.platform === 'linux' ? test : test.skip).each([
  {
    layout: 'cgroup v1',
    files: {
      [`cpuacct/docker/${ID}/cpuacct.usage`]: '90000000000000',
      [`memory/docker/${ID}/memory.usage_in_bytes`]: '5000000000',
      [`memory/docker/${ID}/memory.stat`]: 'inactive_file 1\ntotal_inactive_file 1000000000',
    },
  },
  {
    layout: 'cgroup v2 under systemd',
    files: {
      'cgroup.controllers': 'cpu memory',
      'system.slice/docker.service/memory.current': '1',
      [`system.slice/docker-${ID}.scope/cpu.stat`]: 'usage_usec 90000000000\nuser_usec 1',
      [`system.slice/docker-${ID}.scope/memory.current`]: '5000000000',
      [`system.slice/docker-${ID}.scope/memory.stat`]: 'anon 1\ninactive_file 1000000000',
    },
  },
])("the host's agent reads a container's counters in $layout (needs Linux)", ({ files }) => {
  const root = mkdtempSync(join(tmpdir(), 'cgroups-'));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), `${text}\n`);
  }
  const script = 'libs/drivers/limits/scripts/cgroups.sh';
  const answer = execFileSync('sh', [script, root], { input: '\n', encoding: 'utf8' });
  rmSync(root, { recursive: true });
  expect(answer).toBe(`${ID} 90000000000 4000000000\n\n`);
});
