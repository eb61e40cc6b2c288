import { spawn } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { judgeRoutes } from '#dist/apps/cli/src/doctor/routes.js';
import { buildProgram } from '#dist/apps/cli/src/program.js';
import { OPERATIONS } from '#dist/apps/cli/src/remote/operations.js';
import { CLI, Terminal } from '../support/command.js';
import { zipOf } from '../support/functions.js';
import {
  eventually,
  launch,
  PASSWORD,
  sandboxedTest,
  TOOLBOX,
  useCloud,
} from '../support/index.js';
import { cpu, manifestOf } from '../support/scaling.js';

const cloud = useCloud({ shared: ['postgres', 'redis'], env: { CLOUDYARD_SHARED_POOL: '1' } });
let user, cli;
beforeAll(async () => (cli = new Terminal((user = await cloud.newUser()))));

test('every declared command exists, under a noun that is explained', () => {
  const { commands } = buildProgram();
  for (const operation of OPERATIONS.filter((it) => it.command)) {
    const { noun, verb } = operation.command;
    const group = commands.find((it) => it.name() === noun);
    const command = group.commands.find((it) => it.name() === verb);
    const isExplained = group.description() !== '' || operation.isDeprecated;
    expect([noun, command.summary(), isExplained]).toEqual([noun, operation.summary, true]);
    const own = command.options.map(({ long }) => long);
    expect(own.filter((it) => /^--(server|tenant|output)$/.test(it))).toEqual([]);
  }
});

test('an instance is launched, followed, entered and deleted by its name', async () => {
  const script =
    'printf "one \\033[2J\\n"; until [ -e /go ]; do sleep 0.1; done; echo two; exec sleep 999';
  const launch = `instance launch web --image ${TOOLBOX} --instance-type BASIC-1 --labels tier=front --`;
  expect(await cli.run(launch, 'sh', '-c', script)).toMatch(
    /^NAME +STATUS.*\nweb +RUNNING +cloudyard/,
  );
  expect(await cli.json('ps --tag tier:front')).toMatchObject([
    { name: 'web', instance_type: 'basic-1' },
  ]);

  let log = '';
  const follower = spawn(process.execPath, [CLI, 'logs', '-f', 'web'], { env: cli.env });
  follower.stdout.on('data', (text) => (log += text));
  await eventually(() => log.includes('one'));
  expect(await cli.try('exec web -- sh -c', 'touch /go; echo hi; exit 42')).toMatchObject({
    code: 42,
    stdout: 'hi\n',
  });
  await eventually(() => expect(log).toBe('one \\x1b[2J\ntwo\n'));
  follower.kill();

  expect(await cli.try('instance rm web')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--yes'),
  });
  const { id } = await user.get('/instances/web');
  await cli.run('instance rm web --yes');
  expect(await cloud.containers(id)).toEqual([]);
});

sandboxedTest('at a terminal it asks before it destroys, and no is an answer', async () => {
  await cli.run('queue create doomed');
  const answering = (word) =>
    cli.spawn('sh', [
      '-c',
      `(until grep -qs 'y/N' ${word}; do sleep 0.1; done; printf '${word}\\r') | script -qefc "node ${CLI} queue delete doomed" ${word}`,
    ]);
  expect([(await answering('n')).code, (await user.try.get('/queues/doomed')).status]).toEqual([
    1, 200,
  ]);
  expect([(await answering('y')).code, (await user.try.get('/queues/doomed')).status]).toEqual([
    0, 404,
  ]);
});

test.each([
  ['instanse list', 2, 'Did you mean instance?'],
  ['instance lanch', 2, 'Did you mean launch?'],
  ['instance launch a --imag x', 2, 'Did you mean --image?'],
  ['instance launch a', 2, '--image is required.'],
  ['db create a --engine postgress', 2, 'Did you mean "postgres"?'],
  ['volume create a --size-gb lots', 2, '--size-gb must be a whole number.'],
  ['vpc create a --cidr-block 8.8.8.0/24', 2, '--cidr-block '],
  ['vpc get defualt', 3, 'Did you mean "default"?'],
  ['host list', 4, 'operator'],
  ['vpc create default', 5, 'default'],
  [`instance launch broken --image ${TOOLBOX} --no-init -- /nowhere`, 1, 'ERROR'],
  ['ps --server 127.0.0.1:1', 7, 'Cloudyard is not answering at http://127.0.0.1:1: start it'],
])('"%s" exits with %d, and says why without a stack trace', async (line, code, words) => {
  const result = await cli.try(line);
  expect(result).toMatchObject({ code, stdout: '', stderr: expect.stringContaining(words) });
  expect(result.stderr).not.toMatch(/\n +at /);
});

test('text with terminal escapes is shown as text, in tables and in JSON', async () => {
  const nasty = '<b>\x1b]0;title\x07\x9b2J\u202e';
  await cli.run('secret create nasty --value', nasty);
  for (const format of ['table', 'json']) {
    const printed = await cli.run(`secret get nasty -o ${format}`);
    expect([...'\x1b\x07\x9b\u202e'].filter((it) => printed.includes(it))).toEqual([]);
    if (format === 'json') expect(JSON.parse(printed).value).toBe(nasty);
    else expect(printed).toContain('<b>\\x1b]0;title\\x07\\x9b2J\\u202e');
  }
});

test('a login is kept in private, goes only to its server, and is revoked by logout', async () => {
  const own = new Terminal({ url: cloud.api.url });
  expect(await own.try('ps')).toMatchObject({
    code: 4,
    stderr: expect.stringContaining('cloudyard login'),
  });
  await own.typing(`${PASSWORD}\r\n`).run(`login ${user.email}`);
  const file = own.home.file('.config/cloudyard/login.json');
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(
    (await own.try(`whoami --server ${cloud.api.url.replace('127.0.0.1', 'localhost')}`)).code,
  ).toBe(4);

  const team = await own.json('tenant create --slug team', 'The team');
  await own.run('tenant use', 'the TEAM');
  expect(await own.json('tenant quota')).toMatchObject({ tenant_id: team.id });
  const { key } = JSON.parse(readFileSync(file, 'utf8'));
  await own.run('logout');
  await eventually(
    async () => (await user.with({ 'X-API-Key': key }).try.get('/auth/me')).status === 401,
  );
});

test("connect opens the engine's own client", async () => {
  await Promise.all([
    cli.run('db create orders --engine postgres --tier shared'),
    cli.run('cache create hot --tier shared'),
  ]);
  expect(await cli.run('db connect orders -- -Atc', 'SELECT 6 * 7')).toBe('42\n');
  expect(await cli.run('cache connect hot -- PING')).toBe('PONG\n');
});

test('files go in as objects, secrets and code, and come out whole', async () => {
  const bytes = Buffer.from([0, 255, 27, 13, 10]);
  await cli.run('bucket create files');
  await cli.run('object put files a/b.bin -f', cli.file('in.bin', bytes));
  await cli.run('object get files a/b.bin --to out.bin');
  expect(readFileSync(cli.home.file('out.bin'))).toEqual(bytes);
  await cli.typing('hunter2').run('secret create token --from-file value=-');
  expect(await user.get('/secrets/token')).toMatchObject({ value: 'hunter2' });
  const zip = cli.file('code.zip', await zipOf({ 'index.js': '' }));
  const making = `function create f --runtime nodejs18 --handler index.js --env-vars key=A,value=1 --code ${zip}`;
  expect(await cli.json(making)).toMatchObject({ env_vars: [{ key: 'A', value: '1' }] });
});

test('simulate draws the replicas of a manifest over a series from a spreadsheet', async () => {
  const manifest = cli.file('hpa.json', JSON.stringify(manifestOf({ metrics: [cpu(50)] })));
  const series = cli.file(
    'load.csv',
    Buffer.from('\ufefftime,cpu\r\n0,0.5\r\n600,2\r\n1800,0.5\r\n3600,0.5\r\n', 'utf16le'),
  );
  const chart = await cli.run(`autoscaler simulate -f ${manifest} --series ${series}`);
  expect(chart).toMatch(/^4 ┤ +◘+\n3 ┤ +█+\n/);
  expect(chart).toMatch(/Changes +2/);
});

test("a balancer's targets are listed by their instances' names", async () => {
  const instance = await launch(user, { name: 'backend' });
  await user.post('/lb', { name: 'front', vpc_id: 'default', port: 80, host_port: 0 });
  await user.post('/lb/front/targets', { instance_id: 'backend', port: 80 }, { Prefer: 'wait=0' });
  expect(await cli.run('lb list-targets front')).toMatch(/^INSTANCE +PORT.*\nbackend +80 /);
  expect(await cli.json('lb list-targets front')).toMatchObject([{ instance_id: instance.id }]);
});

test('completion offers commands, flags, choices and names, through bash', async () => {
  const script = `cloudyard() { node ${CLI} "$@"; }; source <(cloudyard completion bash)
    offer() { COMP_WORDS=(cloudyard "$@") COMP_CWORD=$#; _cloudyard; echo "\${COMPREPLY[@]}"; }
    offer instan; offer db create --eng; offer db create --engine ''; offer vpc get d`;
  expect((await cli.spawn('bash', ['-c', script])).stdout).toBe(
    'instance\n--engine\npostgres mysql mongodb\ndefault\n',
  );
});

test('doctor finds what is well and what is not, and says how to mend that', async () => {
  const env = { DOCKER_HOST: cloud.env.DOCKER_HOST, PORT: new URL(cloud.api.url).port };
  const well = await new Terminal(cloud.operator, env).json('doctor');
  const sound = well.filter(({ verdict }) => verdict === 'ok').map(({ check }) => check);
  expect(sound).toEqual(expect.arrayContaining(['docker', 'ports', 'server']));

  const amiss = { DOCKER_HOST: 'unix:///nowhere', PORT: new URL(cloud.postgres.url).port };
  const { code, stdout } = await new Terminal({ url: 'http://127.0.0.1:1' }, amiss).try('doctor');
  expect([code, stdout]).toEqual([
    1,
    expect.stringMatching(/✗ docker .*\n +→ Start.*✗ ports .*\n +→ Stop that program/s),
  ]);
  const routes = [
    { dst: '10.208.0.0/20', dev: 'cy12ab3c' },
    { dst: '10.0.0.0/8', dev: 'tun0' },
  ];
  expect(judgeRoutes(routes)).toMatchObject([
    { verdict: 'fault', message: expect.stringContaining('tun0') },
  ]);
});
