import { randomBytes } from 'node:crypto';
import { firewallRules } from '#dist/libs/drivers/network/firewall-rules.js';
import { readHostNetwork } from '#dist/libs/drivers/network/host-report.js';
import { repositoryOf, usageOf } from '#drivers';
import { MasterKey } from '#platform';

test('a sealed value opens only with its key, in its place, and whole', () => {
  const key = new MasterKey(randomBytes(32));
  const sealed = key.seal({ password: 'p' }, 'row-1');
  expect(key.open(sealed, 'row-1')).toEqual({ password: 'p' });
  expect(() => key.open(sealed, 'row-2')).toThrow();
  expect(() => new MasterKey(randomBytes(32)).open(sealed, 'row-1')).toThrow();
  expect(() => key.open(sealed.subarray(0, -1), 'row-1')).toThrow();
});

test('stats of cgroup v1 and v2 give the same figures', () => {
  const sample = (stats, read) => ({
    cpu_stats: { cpu_usage: { total_usage: 300 }, system_cpu_usage: 2000, online_cpus: 4 },
    precpu_stats: { cpu_usage: { total_usage: 175 }, system_cpu_usage: 1000 },
    memory_stats: { usage: 900, limit: 4000, stats },
    blkio_stats: { io_service_bytes_recursive: [{ op: read, value: 7 }] },
  });
  const expected = { cpuPercent: 50, memoryBytes: 600, memoryLimitBytes: 4000, readBytes: 7 };
  expect(usageOf(sample({ total_inactive_file: 300, inactive_file: 1 }, 'Read'))).toEqual(expected);
  expect(usageOf(sample({ inactive_file: 300 }, 'read'))).toEqual(expected);
});

test('every spelling of an image leads to one repository', () => {
  const spellings = [
    'app',
    'app:1',
    'library/app',
    'docker.io/app',
    'index.docker.io/library/app:1@sha256:00',
  ];
  expect(new Set(spellings.map(repositoryOf))).toEqual(new Set(['app']));
  expect(repositoryOf('localhost:5000/library/app')).toBe('localhost:5000/library/app');
});

test("a VPN's half-default routes and our own bridges are no host routes, and DNS is narrowed if it can be", () => {
  const routes = JSON.stringify([
    { dst: 'default', gateway: '192.168.1.1', dev: 'eth0' },
    { dst: '0.0.0.0/1', dev: 'tun0' },
    { dst: '10.9.0.0/16', gateway: '192.168.1.9', dev: 'eth0' },
    { dst: '192.168.1.0/24', dev: 'eth0' },
    { dst: '10.208.0.0/20', dev: 'cyabcd123456789' },
    { type: 'broadcast', dst: '192.168.1.255', dev: 'eth0' },
  ]);
  const host = readHostNetwork(
    `${routes}\nnameserver 127.0.0.53\nnameserver 192.168.1.1\n`,
    'cyabcd',
  );
  expect(host).toEqual({
    routes: ['10.9.0.0/16', '192.168.1.0/24'],
    onLinkBlocks: ['192.168.1.0/24'],
    resolvers: ['192.168.1.1'],
  });
  const dnsRulesOf = (network) =>
    firewallRules({ bridgePrefix: 'cyabcd' }, network, []).match(/.*dport 53.*/g);
  expect(dnsRulesOf(host)).toEqual(Array(4).fill(expect.stringContaining('daddr 192.168.1.1 ')));
  expect(dnsRulesOf({ ...host, resolvers: [] })).toBeNull();
});
