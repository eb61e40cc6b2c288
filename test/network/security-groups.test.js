import {
  eventually,
  launch,
  longTest,
  refusal,
  shell,
  times,
  TOOLBOX,
  until,
  useCloud,
  WAIT,
} from '../support/index.js';
import { allow, ask, join, newGroup, reachedFrom } from '../support/traffic.js';

const cloud = useCloud();
const ANYONE = '0.0.0.0/0';
/** Serves on 80 and 8080 from its first moment, and echoes UDP on 53. */
const cmd = ['sh', '-c', 'httpd -p 8080 -h /srv/www; nc -ulk 53 >/tmp/udp & exec start'];
let user, friend, stranger;

beforeAll(async () => {
  user = await cloud.newUser();
  await cloud.setQuota(user, { max_instances: 20 });
  [friend, stranger] = await times(2, () => launch(user));
});

const portsOf = ({ private_ip: ip }) => ({ web: `${ip}:80`, admin: `${ip}:8080` });
const open = (from, to) => reachedFrom(user, from, portsOf(to));
const views = (to) => Promise.all([open(friend, to), open(stranger, to)]);
const expectViews = (to, expected) =>
  eventually(async () => expect(await views(to)).toEqual(expected));
const remove = ({ id }) => user.delete(`/instances/${id}`, undefined, WAIT);
const startOf = async ({ container_id }) =>
  (await cloud.docker.getContainer(container_id).inspect()).State.StartedAt;

test('rules allow and drop real connections, before and after every kind of restart', async () => {
  const group = await newGroup(
    user,
    { port_min: 80, cidr: ANYONE },
    { protocol: 'TCP', port_min: 8000, port_max: 8100, cidr: ` ${friend.private_ip} ` },
  );
  const server = await launch(user, { cmd, security_group_ids: [group.name], ports: '0:80' });
  expect(server.security_group_ids).toEqual([group.id]);
  const expected = [['admin', 'web'], ['web']];
  await expectViews(server, expected);
  const [{ host, port }] = server.endpoints;
  await shell(user, server, 'echo kept >/note');

  // It tries both ports without a pause for as long as the restarts take.
  const knock = `while :; do for port in 80 8080; do nc -z -w 1 ${server.private_ip} $port && echo $port >>/got & done; sleep 0.03; done`;
  await shell(user, stranger, `: >/got; ${knock} >/dev/null 2>&1 & echo $! >/knocker`);
  const holder = () => cloud.docker.getContainer(`cloudyard-instance.holder-${server.id}`);
  for (const restart of [
    async () => {
      await user.post(`/instances/${server.id}/stop`, undefined, WAIT);
      expect((await holder().inspect()).State.Running).toBe(false);
      await user.post(`/instances/${server.id}/start`, undefined, WAIT);
    },
    () => cloud.docker.getContainer(server.container_id).kill(),
    () => holder().kill(),
    () => holder().remove({ force: true }),
  ]) {
    const before = await startOf(await user.get(`/instances/${server.id}`));
    await restart();
    await eventually(async () => {
      const now = await until(user, `/instances/${server.id}`, { status: 'RUNNING' });
      expect(await startOf(now)).not.toBe(before);
    });
    await expectViews(server, expected);
    expect(await ask(`${host}:${port}`)).toContain('Hello');
  }
  expect((await shell(user, stranger, 'kill $(cat /knocker); sort -u /got')).stdout).toBe('80\n');
  expect((await shell(user, server, 'cat /note')).stdout).toBe('kept\n');

  for (const attempt of ['nft flush ruleset', 'nft list ruleset', 'ip link set eth0 down']) {
    expect((await shell(user, server, attempt)).stderr).toMatch(/not permitted/);
  }
  expect(await views(server)).toEqual(expected);
  await remove(server);
  expect(await cloud.leftovers(server.id)).toEqual([]);
  await user.delete(`/security-groups/${group.id}`);
});

longTest(
  'a running instance joins and leaves groups without a restart, and each answer is in force',
  async () => {
    const server = await launch(user, { cmd });
    const group = await newGroup(user);
    const friends = await newGroup(user, { protocol: 'all', cidr: ANYONE });
    const everything = ['admin', 'web'];
    await expectViews(server, [everything, everything]);
    const started = await startOf(server);

    await join(user, server, group);
    expect(await views(server)).toEqual([[], []]);
    // Answers to its own connections come back.
    expect(await open(server, friend)).toEqual(['web']);
    const rule = await allow(user, group, { port_min: 80, source_group_id: friends.name });
    await join(user, friend, friends);
    expect(await views(server)).toEqual([['web'], []]);
    await join(user, friend, friends, 'detach');
    await join(user, stranger, friends);
    expect(await views(server)).toEqual([[], ['web']]);
    expect(await user.get(`/security-groups/${group.id}`)).toMatchObject({
      rules: [rule],
      instance_ids: [server.id],
      status_reason: '',
    });

    await allow(user, group, { protocol: 'udp', port_min: 53, cidr: friend.private_ip });
    await shell(user, stranger, `echo stranger | nc -u -q 0 ${server.private_ip} 53`);
    await shell(user, friend, `echo friend | nc -u -q 0 ${server.private_ip} 53`);
    expect((await shell(user, server, 'cat /tmp/udp')).stdout).toBe('friend\n');
    expect(await startOf(server)).toBe(started);

    // Rules that were loaded as it ran hold after a crash too.
    await cloud.docker.getContainer(server.container_id).kill();
    await expectViews(server, [[], ['web']]);
    await user.delete(`/security-groups/rules/${rule.id}`, undefined, WAIT);
    expect(await views(server)).toEqual([[], []]);
    await join(user, server, group, 'detach');
    expect(await views(server)).toEqual([everything, everything]);
    await join(user, stranger, friends, 'detach');
    await remove(server);
  },
);

test('one egress rule closes all other egress, and leaves names and readiness checks working', async () => {
  const group = await newGroup(user, {
    direction: 'egress',
    port_min: 80,
    cidr: friend.private_ip,
  });
  const client = await launch(user, {
    security_group_ids: [group.id],
    readiness_check: { type: 'http', port: 80 },
  });
  await until(user, `/instances/${client.id}`, { status: 'RUNNING', ready: true });
  const places = { friend: `${friend.name}:80`, stranger: `${stranger.private_ip}:80` };
  expect(await reachedFrom(user, client, places)).toEqual(['friend']);
  await remove(client);
});

test('bad requests name their cause and change nothing', async () => {
  const elsewhere = await user.post('/vpcs', { name: 'elsewhere' });
  const foreign = await user.post('/security-groups', { name: 'far', vpc_id: elsewhere.id });
  const named = await newGroup(user);
  const group = await newGroup(user, { port_min: 22, source_group_id: named.id });
  await join(user, friend, group);
  const rules = `/security-groups/${group.id}/rules`;
  const membership = ({ id }) => ({ instance_id: friend.id, group_id: id });

  const before = await cloud.sql('SELECT count(*) FROM audit_entries');
  for (const [method, path, body, status, message] of [
    ['post', rules, { port_min: 80 }, 400, /cidr or source_group_id is required/],
    ['post', rules, { cidr: '10.0.0.0/33' }, 400, /cidr/],
    ['post', rules, { cidr: '10.0.0.5/8' }, 400, /10\.0\.0\.0\/8/],
    ['post', rules, { cidr: '0.0.0.0/0 } accept; #' }, 400, /cidr/],
    ['post', rules, { cidr: ANYONE, source_group_id: named.id }, 400, /cannot both/],
    ['post', rules, { cidr: ANYONE, port_min: 90, port_max: 80 }, 400, /80 is below 90/],
    ['post', rules, { cidr: ANYONE, port_min: 70_000 }, 400, /port_min/],
    ['post', rules, { cidr: ANYONE, port_max: 80 }, 400, /port_min is required/],
    ['post', rules, { cidr: ANYONE, protocol: 'icmp', port_min: 8 }, 400, /needs tcp or udp/],
    ['post', rules, { cidr: ANYONE, protocol: 'gre' }, 400, /protocol/],
    ['post', rules, { cidr: ANYONE, port: 22 }, 400, /^port is not .* use port_min/],
    ['post', rules, { cidr: ANYONE, FromPort: 22 }, 400, /^FromPort is not .* use port_min/],
    ['post', rules, { cidr: ANYONE, action: 'deny' }, 400, /rules only allow/],
    ['post', '/instances', { security_groups: ['web'] }, 400, /use security_group_ids/],
    ['post', rules, { source_group_id: foreign.id }, 400, /another VPC/],
    ['post', rules, { port_min: 22, source_group_id: named.name }, 409, /allows the same/],
    ['post', '/security-groups/attach', membership(foreign), 400, /another VPC/],
    ['post', '/security-groups/detach', membership(named), 400, /is not in/],
    ['post', '/security-groups', { name: group.name, vpc_id: 'default' }, 409, /is named/],
    ['delete', `/security-groups/${group.id}`, undefined, 409, /in use by the instance/],
    ['delete', `/security-groups/${named.id}`, undefined, 409, /in use by the rule/],
  ]) {
    const got = refusal(await user.try[method](path, body));
    expect([body, got]).toMatchObject([body, { status, message: expect.stringMatching(message) }]);
  }
  expect(await cloud.sql('SELECT count(*) FROM audit_entries')).toEqual(before);
  await join(user, friend, group, 'detach');
});

test("a tenant's first group makes the default VPC, and its members show it", async () => {
  const newcomer = await cloud.newUser();
  const group = await newGroup(newcomer);
  const request = { name: 'first', image: TOOLBOX, security_group_ids: [group.name] };
  const member = { vpc_id: group.vpc_id, security_group_ids: [group.id] };
  const instance = await newcomer.post('/instances', request);
  expect([instance, ...(await newcomer.get('/instances'))]).toMatchObject([member, member]);
  await join(newcomer, instance, group, 'detach');
  expect(await newcomer.get('/instances/first')).not.toHaveProperty('security_group_ids');
  await newcomer.delete('/instances/first', undefined, WAIT);
});

longTest('rules hold after a restart of the engine', async () => {
  const group = await newGroup(user, { port_min: 80, cidr: friend.private_ip });
  const launched = await launch(user, { cmd, security_group_ids: [group.id] });
  const joined = await launch(user, { cmd });
  await join(user, joined, group);

  // With no worker to load their rules, neither starts.
  await cloud.workers[0].kill('SIGTERM');
  await cloud.engine.stop();
  await cloud.engine.start();
  const states = async ({ id }) => (await cloud.containers(id)).map(({ State }) => State);
  await eventually(async () => expect(await states(friend)).toEqual(['running']));
  expect([...(await states(launched)), ...(await states(joined))]).not.toContain('running');

  user = user.with({}, (await cloud.spawn('all')).url);
  for (const server of [launched, joined]) await expectViews(server, [['web'], []]);
});
