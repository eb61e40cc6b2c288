// One installation, in order: it begins as a released one does, and turns encryption on host by host.
import { freePort } from '#dist/apps/cli/src/local/index.js';
import { captureBetween } from '../support/capture.js';
import { Fleet, on } from '../support/fleet.js';
import { nftOnHost } from '../support/host-network.js';
import { eventually, launch, longTest, TOOLBOX, until, WAIT } from '../support/index.js';
import { LAN_ADDRESS } from '../support/machines.js';
import { isSandboxed } from '../support/sandbox.js';
import { newShare } from '../support/shared.js';
import { output } from '../support/storage.js';

const PATIENT = { withinMs: 180_000 };
const WORDS = {
  overlay: 'words-for-a-neighbour',
  api: 'words-for-the-api',
  cache: 'words-to-keep',
};
const BLOCK_TUNNEL = ['INPUT', '-p', 'udp', '--dport', '7947', '-j', 'DROP'];
const STRICT_REVERSE_PATH = 'echo 1 >/proc/sys/net/ipv4/conf/all/rp_filter';
/** It serves a file of 2 MB, stores the datagrams that it gets, and keeps calling the instance on the first host. */
const TALKER = [
  ...['sh', '-c'],
  `yes ${WORDS.overlay} | head -c 2000000 >/srv/www/big
   while :; do curl -sm 1 -o /dev/null on-local/${WORDS.overlay}; sleep 0.2; done &
   nc -luk 9000 >/tmp/datagrams &
   exec start`,
];

const fleet = new Fleet();
const { cloud } = fleet;
const instances = new Map();
let user, operator, a, b, c, cache, redis;

/** The api is behind a published port of the first host, as under Compose. Redis runs on that host. */
async function serveOnFirstHost([first]) {
  const PORT = await freePort();
  await first.docker.createNetwork({ Name: 'control' });
  const forwarder = await first.docker.createContainer({
    Image: 'cloudyard/haproxy',
    Cmd: ['socat', 'TCP-LISTEN:8080,fork,reuseaddr', `TCP:${LAN_ADDRESS}:${PORT}`],
    ExposedPorts: { '8080/tcp': {} },
    HostConfig: { NetworkMode: 'control', PortBindings: { '8080/tcp': [{ HostPort: '8080' }] } },
  });
  await forwarder.start();
  const options = ['--requirepass', 'admin', '--save', '', '--maxmemory', '256mb'];
  redis = first.serve('redis-server', ...options);
  return {
    PORT,
    CLOUDYARD_API_ADDRESS: `${first.address}:8080`,
    CLOUDYARD_SHARED_REDIS_URLS: `redis://:admin@${first.address}`,
    CLOUDYARD_VPC_EGRESS_ALLOW: `${first.address}/32`,
    CLOUDYARD_BOOT_PLUGIN: 'on',
  };
}

beforeAll(async () => {
  if (!isSandboxed || !process.env.CLOUDYARD_LONG_TESTS) return;
  await fleet.start({ roles: ['api'], env: serveOnFirstHost });
  await cloud.spawn('worker', { PORT: '0' });
  [[a, b, c], user, operator] = [fleet.machines, await cloud.newUser(), cloud.operator];
  for (const machine of fleet.machines) machine.run('sh', '-c', STRICT_REVERSE_PATH);
});
afterAll(() => {
  redis?.kill();
  return fleet.stop();
});
afterEach(() => expect(cloud.errorsLogged()).toEqual([]));

const pathOf = ({ name }) => `/admin/hosts/${name}`;
const hostBecomes = (machine, expected) => until(operator, pathOf(machine), expected, PATIENT);
const turn = (machine, encryption) => operator.patch(pathOf(machine), { encryption }, WAIT);
const tunnelOf = ({ docker, id }) => docker.getContainer(`cloudyard-host-tunnel-${id}`);
const instanceOn = (machine) => machine.docker.getContainer(instances.get(machine).container_id);

/** Through the machine's own engine, so that it needs no worker. */
async function printedBy(container, script) {
  const exec = await container.exec({ Cmd: ['sh', '-c', script], AttachStdout: true, Tty: true });
  const chunks = await (await exec.start({ Tty: true })).toArray();
  return Buffer.concat(chunks).toString().trim();
}

/** The kinds of traffic that get an answer from the first host. */
async function answersTo(machine) {
  const { username, password, key_prefix: prefix } = cache;
  const commands = `AUTH ${username} ${password}\\r\\nSET ${prefix}k ${WORDS.cache}\\r\\nQUIT\\r\\n`;
  const script = `
    curl -sfm 2 -o /dev/null on-local/?${WORDS.overlay} && echo overlay
    curl -sfm 2 -o /dev/null -H 'X-Note: ${WORDS.api}' "$CLOUDYARD_API_URL/health" && echo api
    [ "$(printf '${commands}' | nc -w 2 ${a.address} 6379 | grep -c +OK)" = 3 ] && echo cache`;
  return (await printedBy(instanceOn(machine), script)).split(/\s+/).filter(Boolean);
}

const allAnswer = (machine) =>
  eventually(async () => expect(await answersTo(machine)).toEqual(Object.keys(WORDS)), PATIENT);

/** The kinds of traffic whose words can be read between a machine and the first host. */
async function readable(machine, work = () => allAnswer(machine)) {
  const packets = await captureBetween(a, machine, work);
  return Object.keys(WORDS).filter((kind) => packets.includes(WORDS[kind]));
}

longTest('without encryption, all that tenants send can be read between the hosts', async () => {
  await turn(a, false);
  await fleet.grow();
  for (const machine of fleet.machines) {
    const fields = { name: `on-${machine.name}`, instance_type: 'basic-1', cmd: TALKER };
    instances.set(machine, await launch(user, { ...fields, ...on(machine) }));
  }
  cache = await eventually(() => newShare(user, 'cache'));
  expect(await readable(b)).toEqual(['overlay', 'api', 'cache']);
  expect(await operator.get(pathOf(b))).toMatchObject({
    encryption: false,
    tunnel: { status: 'off' },
  });
  expect(b.run('ip', 'link')).not.toContain('wgcy');
});

longTest('a host whose tunnel is blocked says so, and its traffic goes on as before', async () => {
  b.run('iptables', '-I', ...BLOCK_TUNNEL);
  expect(await turn(a, true)).toMatchObject({ tunnel: { status: 'on' } });
  await operator.patch(pathOf(b), { encryption: true });
  const { tunnel } = await hostBecomes(b, {
    warnings: expect.arrayContaining([
      expect.objectContaining({ code: 'no_handshake', remedy: expect.stringContaining('7947') }),
    ]),
  });
  expect(tunnel).toMatchObject({
    status: 'starting',
    status_reason: expect.stringContaining('Waiting for a handshake with "local"'),
    peers: [{ encrypted: false }, { encrypted: false }],
  });
  expect(await answersTo(b)).toEqual(['overlay', 'api', 'cache']);
});

longTest('two hosts that have it on hide all, and still talk to one that has not', async () => {
  const startedAt = async () => (await instanceOn(b).inspect()).State.StartedAt;
  const before = await startedAt();
  b.run('iptables', '-D', ...BLOCK_TUNNEL);
  await hostBecomes(b, {
    tunnel: {
      status: 'on',
      status_reason: '',
      peers: [
        { name: 'local', encrypted: true, last_handshake_at: expect.any(String) },
        { name: 'c', encrypted: false },
      ],
    },
  });
  expect([await readable(b), await readable(c)]).toEqual([[], ['overlay', 'api', 'cache']]);
  expect(await startedAt()).toBe(before);
  expect((await operator.get(pathOf(b))).routes).not.toContain(`${a.address}/32`);
});

longTest('an overlay from before keeps its MTU, and its largest packets pass', async () => {
  const inInstance = (script) => output(user, instances.get(b), script);
  expect(await inInstance('cat /sys/class/net/eth0/mtu')).toBe('1450');
  const seen = await readable(b, async () => {
    expect(await inInstance('curl -sm 30 on-local/big | wc -c')).toBe('2000000');
    for (const bytes of [1422, 8000]) {
      await inInstance(`head -c ${bytes} /srv/www/big >/tmp/datagram`);
      await inInstance('nc -u -q 0 on-local 9000 </tmp/datagram');
    }
    await eventually(async () => {
      expect(await output(user, instances.get(a), 'wc -c </tmp/datagrams')).toBe(`${1422 + 8000}`);
    });
  });
  expect(seen).toEqual([]);
  expect(await inInstance(`ip route get ${instances.get(a).private_ip}`)).not.toContain('mtu');

  const vpc = await user.post('/vpcs', { name: 'later' }, WAIT);
  const later = await launch(user, { instance_type: 'basic-1', vpc_id: vpc.id });
  expect(await output(user, later, 'cat /sys/class/net/eth0/mtu')).toBe('1390');
  await user.delete(`/vpcs/${vpc.id}?force=true`, undefined, WAIT);
});

longTest("a host's private key is in no answer, row, log or container setting", async () => {
  const key = await printedBy(tunnelOf(b), 'cat /etc/tunnel/private.key');
  expect(key).toHaveLength(44);
  const elsewhere = [
    await operator.get('/admin/hosts'),
    await cloud.sql('SELECT hosts::text FROM hosts UNION ALL SELECT reason FROM job_executions'),
    cloud.processes.map((server) => server.output),
    await tunnelOf(b).inspect(),
    String(await tunnelOf(b).logs({ stdout: true, stderr: true })),
  ];
  expect(JSON.stringify(elsewhere).includes(key)).toBe(false);
});

longTest(
  'with no worker, nothing goes in the clear while a tunnel is down or a host reboots',
  async () => {
    // The boot plugin follows the firewall, by work of its own.
    await eventually(async () => {
      const pending = `SELECT FROM job_executions
      WHERE kind = 'host-boot' AND settled_generation < generation`;
      expect(await cloud.sql(pending)).toEqual([]);
    }, PATIENT);
    await cloud.workers[0].kill();
    const seen = await readable(b, async () => {
      await tunnelOf(b).stop({ t: 0 });
      expect(await answersTo(b)).toEqual([]);
      await tunnelOf(b).start();
      await allAnswer(b);

      await b.kill();
      await b.boot();
      await allAnswer(b);
    });
    expect(seen).toEqual([]);
  },
);

longTest('a host accepts nothing in the clear from a peer that has lost its rules', async () => {
  const prefix = `cy${cloud.installation.slice(0, 4)}`;
  await tunnelOf(b).stop({ t: 0 });
  await nftOnHost(b, `delete table inet cloudyard_${prefix}_peers`);
  const calls = async () => (await instanceOn(a).logs({ stderr: true })).toString();
  await printedBy(instanceOn(b), 'curl -sm 2 on-local/in-the-clear');
  expect(await answersTo(b)).toEqual([]);
  expect((await calls()).includes('in-the-clear')).toBe(false);

  await cloud.spawn('worker', { PORT: '0' });
  await allAnswer(b);
  expect((await calls()).includes(WORDS.overlay)).toBe(true);
});

longTest('a tunnel that is made anew has a new key, which the others learn', async () => {
  const { tunnel } = await operator.get(pathOf(b));
  await tunnelOf(b).remove({ force: true });
  await hostBecomes(b, { tunnel: { public_key: expect.not.stringContaining(tunnel.public_key) } });
  expect(await readable(b)).toEqual([]);
});

longTest("a host on which another program has the tunnel's port says so", async () => {
  const squatter = await c.docker.createContainer({
    Image: TOOLBOX,
    Cmd: ['nc', '-lu', '7947'],
    HostConfig: { NetworkMode: 'host' },
  });
  await squatter.start();
  await operator.patch(pathOf(c), { encryption: true });
  await hostBecomes(c, {
    tunnel: { status: 'starting' },
    warnings: expect.arrayContaining([expect.objectContaining({ code: 'tunnel_failed' })]),
  });
  expect(await answersTo(c)).toEqual(['overlay', 'api', 'cache']);
  await squatter.remove({ force: true });
  await hostBecomes(c, { tunnel: { peers: [{ encrypted: true }, { encrypted: true }] } });
  expect(await readable(c)).toEqual([]);
});

longTest('turning it off, or removing the host, leaves no tunnel and revokes the key', async () => {
  const keysOnFirst = () => printedBy(tunnelOf(a), 'wg show all peers | cut -f 2');
  const { tunnel } = await operator.get(pathOf(b));
  expect(await turn(c, false)).toMatchObject({ tunnel: { status: 'off' } });
  await allAnswer(c);
  await eventually(async () => expect(await keysOnFirst()).toBe(tunnel.public_key));

  await user.delete(`/instances/${instances.get(b).id}`, undefined, WAIT);
  await operator.delete(pathOf(b), undefined, WAIT);
  await eventually(async () => expect(await keysOnFirst()).toBe(''));
  for (const machine of [b, c]) {
    expect(machine.run('ip', 'link') + machine.run('ip', 'rule')).not.toMatch(/wgcy|7947/);
    await expect(tunnelOf(machine).inspect()).rejects.toMatchObject({ statusCode: 404 });
  }
});
