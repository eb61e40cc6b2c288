// The "LAN" and the "internet" here are one server of the test's own, behind a veth pair.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import {
  eventually,
  launch,
  longTest,
  sandboxedTest,
  shell,
  until,
  useCloud,
  WAIT,
} from '../support/index.js';
import { nftOnHost, runOnce } from '../support/host-network.js';
import { newQueue } from '../support/queues.js';
import { isSandboxed } from '../support/sandbox.js';
import { allow, associate, join, newGroup, reachedFrom } from '../support/traffic.js';

const PLACES = {
  privateLan: '192.168.77.2',
  publicLan: '198.51.100.2',
  linkLocal: '169.254.77.2',
  allowed: '192.168.77.3',
  internet: '203.0.113.2',
};
const SERVE = `require('http').createServer((_, r) => r.end('reached')).listen(8000, () => console.log('up'))`;
const ASK = `fetch(process.argv[1], { signal: AbortSignal.timeout(2000) })
  .then((r) => r.text(), String).then(console.log).then(() => process.exit())`;
const sh = (script, ...prefix) => execFileSync('env', [...prefix, 'sh', '-ec', script]);
let outside, onHost;

beforeAll(async () => {
  if (!isSandboxed) return;
  outside = spawn('unshare', ['--net', process.execPath, '-e', SERVE]);
  await once(outside.stdout, 'data');
  sh(`ip link add uplink type veth peer name eth0 netns ${outside.pid}
      for net in 192.168.77 198.51.100 169.254.77; do ip address add $net.1/24 dev uplink; done
      ip link set uplink up
      ip route add 203.0.113.0/24 via 192.168.77.2`);
  const addresses = Object.values(PLACES).map((address) => `ip address add ${address}/24 dev eth0`);
  const inside = [...addresses, 'ip link set eth0 up', 'ip route add default via 192.168.77.1'];
  sh(inside.join('\n'), 'nsenter', `--net=/proc/${outside.pid}/ns/net`);
  onHost = createServer((_, response) => response.end('reached')).listen(8000, '0.0.0.0');
});
const cloud = useCloud({
  env: {
    CLOUDYARD_VPC_EGRESS_ALLOW: `${PLACES.allowed}/32`,
    CLOUDYARD_ELASTIC_IPS: '198.51.100.1',
  },
});
afterAll(() => {
  if (!isSandboxed) return;
  sh('ip link delete uplink');
  outside.kill();
  onHost.close();
});

/** A script that prints the name of each place that answers. */
const tryAll = (places) =>
  Object.entries(places)
    .map(([name, address]) => `(curl -sm 2 ${address}:8000 | grep -q reached && echo ${name}) &`)
    .join(' ') + ' wait';
const namesIn = (output) => output.toString().split(/\s+/).filter(Boolean).sort();

sandboxedTest(
  'a VPC reaches the internet and what is allowed, but not the host or its LAN',
  async () => {
    const user = await cloud.newUser();
    await user.post('/vpcs', { name: 'default', cidr_block: '10.60.0.0/24' });
    const instance = await launch(user);
    const places = { ...PLACES, hostOnBridge: '10.60.0.1', hostOnLan: '192.168.77.1' };
    const reached = async () => namesIn((await shell(user, instance, tryAll(places))).stdout);
    expect(await reached()).toEqual(['allowed', 'internet']);

    // Our rules, and nothing else, are what stops the others; and they come back if they are lost.
    const table = `cloudyard_cy${cloud.installation.slice(0, 4)}`;
    await nftOnHost(cloud, `delete table inet ${table}`);
    expect(await reached()).toEqual(Object.keys(places).sort());
    await cloud.sql(`UPDATE job_executions SET due_at = now() WHERE kind = 'host'`);
    await eventually(async () => expect(await reached()).toEqual(['allowed', 'internet']));
  },
);

sandboxedTest(
  'an instance reaches the API at the address in its environment, and no more',
  async () => {
    const user = await cloud.newUser();
    const queue = await newQueue(user);
    const key = await user.post('/auth/access-keys');
    const instance = await launch(user);
    const curl = async (args) => (await shell(user, instance, `curl -sm 2 ${args}`)).stdout;
    const send = `-H 'X-API-Key: ${user.headers['X-API-Key']}' -d '{"body": "from inside"}'`;
    await eventually(async () => expect(await curl('$CLOUDYARD_API_URL/health')).toContain('UP'));
    await curl(`$CLOUDYARD_API_URL${queue.path}/messages ${send}`);

    const signing = `--aws-sigv4 aws:amz:local:sqs -u ${key.access_key_id}:${key.secret_access_key}`;
    const receive = `-H 'X-Amz-Target: AmazonSQS.ReceiveMessage' -d '{"QueueUrl": "jobs"}'`;
    expect(await curl(`$CLOUDYARD_SQS_URL ${signing} ${receive}`)).toContain('from inside');

    expect(await curl('$CLOUDYARD_API_URL/%6detrics')).toContain('FORBIDDEN');
    expect(await curl(`$CLOUDYARD_API_URL/metrics -H 'Host: localhost'`)).toContain('403');
    expect(await curl('$CLOUDYARD_API_URL:8000')).toBe('');
  },
);

sandboxedTest("the rules leave the host's other Docker networks alone", async () => {
  const network = await cloud.docker.createNetwork({ Name: 'not-ours' });
  const output = await runOnce(cloud, ['sh', '-c', tryAll(PLACES)], { NetworkMode: 'not-ours' });
  await network.remove();
  expect(namesIn(output)).toEqual(Object.keys(PLACES).sort());
});

sandboxedTest(
  "VPCs stay apart without Docker's rules, and our rules have no set for another nft to crash on",
  async () => {
    // A VPC is made beside a set of the newest nft, on which older versions crash.
    await nftOnHost(cloud, 'table ip theirs { set names { type ifname; elements = { "a" }; }; }');
    const user = await cloud.newUser();
    const [one, other] = await Promise.all(
      ['one', 'other'].map((name) => user.post('/vpcs', { name }, WAIT)),
    );
    const [caller, neighbour, stranger] = await Promise.all(
      [one, one, other].map(({ id }) => launch(user, { vpc_id: id })),
    );
    await nftOnHost(cloud, 'delete table ip theirs');
    const ours = await nftOnHost(
      cloud,
      `list table inet cloudyard_cy${cloud.installation.slice(0, 4)}`,
    );
    expect(ours).toContain('chain forward');
    expect(ours).not.toMatch(/\{ .* \}|set /);

    const places = {
      neighbour: `${neighbour.private_ip}:80`,
      stranger: `${stranger.private_ip}:80`,
    };
    sh('iptables -I FORWARD -j ACCEPT');
    try {
      expect(await reachedFrom(user, caller, places)).toEqual(['neighbour']);
      await nftOnHost(cloud, `delete table ip cloudyard_cy${cloud.installation.slice(0, 4)}_vpcs`);
      expect(await reachedFrom(user, caller, places)).toEqual(['neighbour', 'stranger']);
    } finally {
      sh('iptables -D FORWARD -j ACCEPT');
    }
  },
);

sandboxedTest(
  "a host says that ufw is in the relay's way, until the remedy is applied",
  async () => {
    const warnings = async (expected) => {
      await cloud.sql(
        `UPDATE job_executions SET due_at = now(), nudged = true WHERE kind = 'host'`,
      );
      return (await until(cloud.operator, '/admin/hosts/local', { warnings: expected })).warnings;
    };
    // What ufw sets up, but with a last rule that keeps this test's own traffic flowing.
    sh('iptables -N ufw-user-input; iptables -A INPUT -j ACCEPT; iptables -P INPUT DROP');
    try {
      const [{ remedy }] = await warnings([{ code: 'ufw_blocks_relay' }]);
      const [, address, port] = /ufw allow to (\S+) port (\d+)/.exec(remedy);
      sh(`iptables -A ufw-user-input -d ${address} -p tcp --dport ${port} -j ACCEPT`);
      await warnings([]);
    } finally {
      sh(`iptables -P INPUT ACCEPT; iptables -D INPUT -j ACCEPT
        iptables -F ufw-user-input; iptables -X ufw-user-input`);
    }
  },
);

longTest(
  'a neighbour reaches published ports and elastic IPs as groups allow, and cannot route into a VPC',
  async () => {
    const user = await cloud.newUser();
    const onLoopback = await launch(user, { ports: '0:80' });
    await cloud.workers[0].kill('SIGTERM');
    const { url } = await cloud.spawn('all', { CLOUDYARD_PUBLISH_ADDRESS: '192.168.77.1' });
    const client = user.with({}, url);
    const published = await launch(client, { ports: '0:80' });
    const [{ host, port }] = published.endpoints;
    // The relay follows the api to its new port.
    const health = () => shell(client, published, 'curl -sm 2 $CLOUDYARD_API_URL/health');
    await eventually(async () => expect((await health()).stdout).toContain('UP'));

    const ask = (address) =>
      execFileSync('nsenter', [
        `--net=/proc/${outside.pid}/ns/net`,
        ...[process.execPath, '-e', ASK, `http://${address}/`],
      ]).toString();
    await eventually(() => expect(ask(`${host}:${port}`)).toContain('Hello'));
    expect(ask(onLoopback.private_ip)).toContain('TimeoutError');

    // Rules see the neighbour's own address, which is another on each of the two links.
    const eip = await associate(client, await client.post('/elastic-ips'), published);
    const group = await newGroup(client, { port_min: 80, cidr: PLACES.privateLan });
    await join(client, published, group);
    expect(ask(`${host}:${port}`)).toContain('Hello');
    expect(ask(eip.public_ip)).toContain('TimeoutError');
    await allow(client, group, { port_min: 80, cidr: PLACES.publicLan });
    expect(ask(eip.public_ip)).toContain('Hello');
  },
);
