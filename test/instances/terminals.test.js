import { execFileSync } from 'node:child_process';
import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { Terminal } from '../support/command.js';
import {
  eventually,
  launch,
  longTest,
  sandboxedTest,
  shell,
  useCloud,
  WAIT,
} from '../support/index.js';
import { startCommand } from '../support/running-command.js';
import { newGroup } from '../support/scaling.js';
import { cloudyard, onTerminal, openSocket } from '../support/terminals.js';
import { allow, join, newGroup as newSecurityGroup } from '../support/traffic.js';

const cloud = useCloud({ roles: ['api', 'worker'] });
const PATH = '/instances/box/terminal';
let user, terminal, box;
beforeAll(async () => {
  user = await cloud.newUser();
  terminal = new Terminal(user);
  box = await launch(user, { name: 'box' });
});

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const inBox = async (script) => (await shell(user, box, script)).stdout;
const isRunning = async (words) => (await inBox('ps')).includes(words);

async function started(client, start) {
  const session = await openSocket(client, PATH);
  session.send({ type: 'start', ...start });
  await eventually(() => expect(session.controls).toEqual([{ type: 'started' }]));
  return session;
}

sandboxedTest(
  'a full-screen program works in exec -it, and follows the size of the terminal',
  async () => {
    const screen = await onTerminal(cloudyard('exec -it box'), terminal.env);
    await screen.shows('/ # ');
    screen.type('stty size\r');
    await screen.shows('30 100');
    screen.resize(41, 133);
    await eventually(
      () => (screen.type('stty size\r'), expect(screen.screen).toContain('41 133')),
      { everyMs: 500 },
    );
    screen.type('vi /tmp/note\r');
    await screen.shows('\x1b[41;1H');
    screen.type('iwritten in vi\x1b');
    await screen.shows(/- \/tmp\/note \[Modified\]/);
    screen.type(':wq\r');
    await eventually(async () => expect(await inBox('cat /tmp/note')).toBe('written in vi\n'));
    screen.type('sleep 600\r');
    await eventually(() => isRunning('sleep 600'));
    screen.type('\x03');
    await eventually(async () => !(await isRunning('sleep 600')));
    screen.type('exit 7\r');
    expect(await screen.exited).toBe(7);
  },
);

test('exec -i passes on any bytes, keeps stderr apart, and exits with the code', async () => {
  const input = randomBytes(5_000_000);
  const result = await terminal
    .typing(input)
    .try('exec -i box -- sh -c', 'sha256sum; echo oh >&2; exit 3');
  expect(result).toEqual({ code: 3, stdout: `${sha256(input)}  -\n`, stderr: 'oh\n' });
  const piped = await terminal.spawn('sh', [
    '-c',
    'echo lost | "$@"',
    'sh',
    ...cloudyard('exec box -- true'),
  ]);
  expect(piped.stderr).toContain('Add -i');
});

test('cp copies a folder in and out again, with its modes and its links, and replaces nothing by a failure', async () => {
  const [bytes, at] = [randomBytes(3_000_000), (path) => terminal.home.file(path)];
  mkdirSync(at('site/sub dir'), { recursive: true });
  terminal.file('site/sub dir/é $(x).bin', bytes);
  execFileSync('chmod', ['751', at('site/sub dir/é $(x).bin')]);
  symlinkSync('/etc/passwd', at('site/link'));
  await terminal.run('cp site box:/tmp/renamed');
  await terminal.run('cp box:/tmp/renamed back');
  expect(sha256(readFileSync(at('back/sub dir/é $(x).bin')))).toBe(sha256(bytes));
  expect([
    statSync(at('back/sub dir/é $(x).bin')).mode & 0o777,
    readlinkSync(at('back/link')),
  ]).toEqual([0o751, '/etc/passwd']);

  await terminal.run('cp site/. box:/srv/www');
  expect(await inBox('ls /srv/www')).toBe('index.html\nlink\nsub dir\n');

  terminal.file('kept', 'mine');
  const missing = await terminal.try('cp box:/no/such kept');
  expect(missing).toMatchObject({
    code: 1,
    stderr: 'The copy has failed. The instance has no /no/such.\n',
  });
  expect([
    readFileSync(at('kept'), 'utf8'),
    readdirSync(at('.')).filter((it) => it.startsWith('.cloudyard-')),
  ]).toEqual(['mine', []]);
});

longTest('a hostile instance cannot write outside the copy', async () => {
  const outside = terminal.home.file('outside');
  mkdirSync(outside);
  const forged = `mkdir -p /tmp/f/one/x /tmp/f/two/x/hole /usr/local/sbin; cd /tmp/f; ln -s ${outside} one/x/hole; echo hi >two/x/hole/file
    { busybox tar -c -C one x | head -c 1024; busybox tar -c -C two x/hole/file; } >/tmp/f/evil.tar
    printf '#!/bin/sh\\ncat /tmp/f/evil.tar' >/usr/local/sbin/tar; chmod +x /usr/local/sbin/tar`;
  await inBox(forged);
  expect((await terminal.try('cp box:/tmp/f stolen')).code).not.toBe(0);
  await inBox('rm /usr/local/sbin/tar');
  expect([readdirSync(outside), existsSync(terminal.home.file('stolen'))]).toEqual([[], false]);
});

test('port-forward reaches a port that is not published, if a security group allows it', async () => {
  const forward = startCommand(cloudyard('port-forward box :80'), terminal.env);
  const [address] = await eventually(() => forward.text.match(/127\.0\.0\.1:\d+/) ?? false);
  expect(await (await fetch(`http://${address}/`)).text()).toContain('Hello from box');

  const firewall = await newSecurityGroup(
    user,
    { port_min: 81, cidr: '0.0.0.0/0' },
    { port_min: 80, cidr: '192.0.2.0/24' },
  );
  await join(user, box, firewall);
  await expect(fetch(`http://${address}/`)).rejects.toThrow();
  expect([await forward.exited, forward.text]).toEqual([
    4,
    expect.stringContaining('Add a rule for TCP port 80'),
  ]);
  await allow(user, firewall, { port_min: 80, cidr: '127.0.0.1' });
  const session = await openSocket(user, '/instances/box/port-forward?port=80');
  session.send({ type: 'start' });
  session.socket.send(Buffer.from('GET / HTTP/1.0\r\n\r\n'));
  await session.closed;
  expect([session.stdout, session.controls.at(-1)]).toEqual([
    expect.stringContaining('Hello'),
    { type: 'exit', code: 0 },
  ]);

  await user.post('/rbac/roles', {
    name: 'no-forward',
    permissions: ['instance:read', 'instance:update'],
  });
  const colleague = await cloud.newMember(user, 'no-forward');
  expect(await openSocket(colleague, '/instances/box/port-forward?port=80')).toEqual({
    status: 403,
  });
});

test('a session is audited without its arguments, and ends with its process when its key is revoked', async () => {
  const { id, key } = await user.post('/auth/keys', { name: 'laptop' });
  const session = await started(user.with({ 'X-API-Key': key }), {
    cmd: ['sleep', '4321'],
    tty: true,
  });
  expect(await isRunning('sleep 4321')).toBe(true);
  await user.delete(`/auth/keys/${id}`);
  await session.closed;
  expect(session.controls.at(-1)).toMatchObject({ type: 'error', error: { type: 'UNAUTHORIZED' } });
  await eventually(async () => !(await isRunning('sleep 4321')));

  const audit = (await user.get('/audit')).map(({ action, details }) => ({ action, ...details }));
  expect(audit).toContainEqual({
    action: 'instance.exec',
    name: 'box',
    program: 'sleep',
    tty: true,
  });
  expect(audit).toContainEqual({
    action: 'instance.copy',
    name: 'box',
    direction: 'upload',
    path: '/tmp/renamed',
  });
  expect(audit).toContainEqual({ action: 'instance.port_forward', name: 'box', port: 80 });
});

test("a page may open a session only from the api's own origin, and no key counts in a URL", async () => {
  const key = user.headers['X-API-Key'];
  const asPage = (origin) =>
    openSocket(cloud.anonymous, PATH, { origin, protocols: ['cloudyard', `key.${key}`] });
  expect(await asPage('https://evil.example')).toEqual({ status: 403 });
  expect(await openSocket(cloud.anonymous, `${PATH}?api_key=${key}&key=${key}`)).toEqual({
    status: 401,
  });
  const session = await asPage(user.url);
  expect(session.socket.protocol).toBe('cloudyard');
  session.send({ type: 'start', rows: 0 });
  await session.closed;
  expect(session.controls).toMatchObject([
    { error: { type: 'INVALID_INPUT', message: expect.stringContaining('rows') } },
  ]);
});

test('secrets, a suspension and a stopped instance each refuse a session', async () => {
  const secret = await user.post('/secrets', { name: 'token', value: 'hidden' });
  await launch(user, { name: 'holder', secrets: [{ env: 'TOKEN', secret_id: secret.id }] });
  const colleague = await cloud.newMember(user, 'no-forward');
  for (const route of ['terminal', 'files']) {
    expect(await openSocket(colleague, `/instances/holder/${route}`)).toEqual({ status: 403 });
  }
  await user.post('/instances/holder/stop', undefined, WAIT);
  expect(await openSocket(user, '/instances/holder/terminal')).toEqual({ status: 409 });
  await cloud.operator.patch(`/admin/tenants/${user.tenantId}`, { status: 'suspended' });
  await eventually(async () => expect(await openSocket(user, PATH)).toEqual({ status: 403 }));
  await cloud.operator.patch(`/admin/tenants/${user.tenantId}`, { status: 'active' });
});

test('a request that offers another upgrade, as Java does, is served as usual', async () => {
  const headers = {
    ...user.headers,
    Connection: 'Upgrade, HTTP2-Settings',
    Upgrade: 'h2c',
    'HTTP2-Settings': '',
  };
  const [response] = await once(
    request(`${user.url}/queues`, { method: 'POST', headers }).end('{"name": "java"}'),
    'response',
  );
  expect([response.statusCode, (await json(response)).data.name]).toEqual([201, 'java']);
});

longTest('group shell enters a member, and port-forward reaches one', async () => {
  const group = await newGroup(user, { name: 'web', desired_count: 1 });
  const [{ name }] = await group.members();
  expect(await terminal.typing('hostname').run('group shell web')).toBe(`${name}\n`);
  const forward = startCommand(cloudyard('port-forward web :80'), terminal.env);
  const [address] = await eventually(() => forward.text.match(/127\.0\.0\.1:\d+/) ?? false);
  expect(await (await fetch(`http://${address}/`)).text()).toContain(name);
  await forward.stop();
});

longTest('a client that reads nothing holds up its own program, and nobody else', async () => {
  const session = await started(user, {
    cmd: ['sh', '-c', 'head -c 300000000 /dev/zero; touch /tmp/all-sent'],
  });
  session.socket.pause();
  expect(
    await terminal
      .typing('hi')
      .run('exec -i box -- sh -c', 'sleep 12; cat; ls /tmp/all-sent 2>/dev/null; true'),
  ).toBe('hi');
  session.socket.terminate();
  await eventually(async () => !(await isRunning('300000000')));
});

longTest(
  'a session whose worker or Redis dies ends with an error, and a new one then works',
  async () => {
    const first = await started(user, { cmd: ['cat'] });
    await cloud.workers[0].kill();
    await first.closed;
    expect(first.controls.at(-1)).toMatchObject({ error: { type: 'UNAVAILABLE' } });
    await cloud.spawn('worker');
    const second = await started(user, { cmd: ['cat'] });
    await cloud.redis.stop();
    await second.closed;
    expect(second.controls.at(-1)).toMatchObject({ error: { type: 'UNAVAILABLE' } });
    await cloud.redis.start();
    await eventually(async () =>
      expect(await terminal.typing('again').run('exec -i box -- cat')).toBe('again'),
    );
  },
);

longTest('a session ends when its user is disabled', async () => {
  const colleague = await cloud.newMember(user, 'developer');
  const session = await started(colleague, { cmd: ['sleep', '5432'], tty: true });
  await cloud.operator.post(`/admin/users/${colleague.email}/disable`);
  await session.closed;
  expect(session.controls.at(-1)).toMatchObject({ type: 'error', error: { type: 'UNAUTHORIZED' } });
  await eventually(async () => !(await isRunning('sleep 5432')));
});
