import { Terminal } from '../support/command.js';
import { appNamed, Visitor } from '../support/domains.js';
import { eventually, longTest, refusal, shell, useCloud, WAIT } from '../support/index.js';
import { having, newGroup } from '../support/scaling.js';
import { ask, newBalancer, steadyLoad } from '../support/traffic.js';

const cloud = useCloud({ images: process.env.CLOUDYARD_LONG_TESTS ? ['nodejs'] : [] });
const ONE = { desired_count: 1, stop_grace_seconds: 0 };
let user, terminal;

beforeAll(async () => {
  user = await cloud.newUser();
  terminal = new Terminal(user);
  await user.post('/vpcs', { name: 'default' }, WAIT);
});

async function inMember(group, script) {
  const [{ instance_id: id }, other] = await group.members();
  expect(other).toBeUndefined();
  return (await shell(user, { id }, script)).stdout.trim();
}

async function fronted(fields) {
  const lb = await newBalancer(user);
  const group = await newGroup(user, { ...appNamed('one'), load_balancer_id: lb.id, ...fields });
  return { lb, group };
}

const namesIn = (answers) => [...new Set(Object.keys(answers).map((it) => JSON.parse(it).name))];

test('a variable is set, the history shows it, and a rollback takes it back', async () => {
  const group = await newGroup(user, { ...ONE, name: 'web', env: ['A=1', 'B=2'], commit: 'abc' });
  await terminal.run('group env set web', 'B=two words', 'C=a=b');
  expect(await inMember(group, 'echo "$A|$B|$C"')).toBe('1|two words|a=b');

  await terminal.run('group rollback web');
  expect(await inMember(group, 'echo "$A|$B|$C"')).toBe('1|2|');
  const by = { status: 'SUCCEEDED', author_id: user.userId, commit: 'abc' };
  expect(await group.revisions()).toMatchObject([
    { ...by, revision: 3, cause: 'rollback', repeats: 1 },
    { ...by, revision: 2, cause: 'update' },
    { ...by, revision: 1, cause: 'create' },
  ]);
  expect(await terminal.run('group history web')).toMatch(/^3 +SUCCEEDED +rollback +1 /m);
  await group.delete();
});

test('a job streams its output and gives its exit code, and a failed release command stops a rollout', async () => {
  const group = await newGroup(user, { name: 'batch', env: ['WHO=job'] });
  const ran = await terminal.try('group run batch -- sh -c', 'echo "$WHO ü"; echo bad >&2; exit 7');
  expect([ran.code, ran.stdout.split('\n').sort()]).toEqual([7, ['', 'bad', 'job ü']]);

  const release_command = ['sh', '-c', 'echo no such table; exit 3'];
  const { observed } = await group.change({ release_command, desired_count: 1 });
  expect(observed.error).toMatch(/release command failed.*code 3/);
  expect((await group.revisions())[0]).toMatchObject({
    status: 'FAILED',
    last_output: 'no such table',
  });
  expect(await group.members()).toEqual([]);
  await group.delete();
});

longTest('variables are removed one by one, and `update --env` says what it drops', async () => {
  const group = await newGroup(user, { name: 'vars', env: ['A=1', 'B=2', 'C=3'] });
  const unset = await terminal.try('group env unset vars C D');
  expect(unset).toMatchObject({ code: 0, stderr: expect.stringContaining('D is not set') });
  expect(await terminal.run('group env list vars')).toBe('A=1\nB=2\n');
  expect(await terminal.try('group env set vars A=9 hunter2')).toMatchObject({
    code: 2,
    stderr: 'Variable 2 must be of the form NAME=value.\n',
  });

  const { stderr } = await terminal.try('group update vars --env A=5');
  expect(stderr).toMatch(/Warning: env replaces all variables, so this has removed B\. .*env set/);
  expect((await terminal.try('group update vars --env A=6')).stderr).not.toContain('Warning');
  await group.delete();
});

longTest('a restart replaces the members, and a rollback passes over it', async () => {
  const group = await newGroup(user, { ...ONE, name: 'again', env: ['V=1'] });
  expect(refusal(await user.try.post(`${group.path}/rollback`))).toMatchObject({ status: 409 });
  await group.change({ env: ['V=2'] });
  const before = await inMember(group, 'hostname');
  await terminal.run('group restart again');
  expect(await inMember(group, 'hostname')).not.toBe(before);
  await terminal.run('group rollback again');
  expect(await inMember(group, 'echo $V')).toBe('1');
  await terminal.run('group rollback again --revision 3');
  expect(await inMember(group, 'echo $V')).toBe('2');
  expect(await terminal.try('group rollback again --revision 9')).toMatchObject({
    code: 3,
    stderr: expect.stringContaining('It has 1 to 5'),
  });
  await group.delete();
});

longTest(
  'a release command runs once before any new member, and not again once it has succeeded',
  async () => {
    const release = (name, code = 0) => ({
      env: [`V=${name}`],
      release_command: ['sh', '-c', `sleep 1; echo migrated $V; exit ${code}`],
    });
    const group = await newGroup(user, { ...ONE, ...release('one'), desired_count: 2 });
    await group.change(release('two'));
    const releases = () => user.get(`/jobs?group_id=${group.id}`);
    const [job] = await releases();
    expect([job.cause, await group.outputOf(job)]).toEqual(['release', 'migrated two\n']);
    const members = await group.members();
    expect(members.map(({ created_at: at }) => at >= job.finished_at)).toEqual([true, true]);

    const flags = [
      '--env',
      'V=three',
      ...release('three', 1).release_command.map((it) => `--release-command=${it}`),
    ];
    expect(await terminal.try(`group update ${group.name}`, ...flags)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(
        /release command failed.*\nIts last output:\nmigrated three\n$/,
      ),
    });
    expect(await group.members()).toEqual(members);

    await user.post(`${group.path}/rollback`, { revision: 1 }, WAIT);
    expect(await group.get()).toMatchObject({ conditions: [], ready_count: 2, outdated_count: 0 });
    expect(await releases()).toHaveLength(3);
    const again = await user.post(`${group.path}/rollback`, { revision: 3 }, WAIT);
    expect(again.observed.error).toContain('release command failed');
    await group.delete();
  },
);

longTest("a failed rollout shows its member's last output, and the old members stay", async () => {
  const group = await newGroup(user, { ...ONE, name: 'crashing' });
  const members = await group.members();
  const script = 'echo "Error: DATABASE_URL is not set"; exit 1';
  expect(await terminal.try('group update crashing -- sh -c', script)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Its last output:\nError: DATABASE_URL is not set\n/),
  });
  expect((await group.revisions())[0]).toMatchObject({
    status: 'FAILED',
    last_output: expect.stringContaining('DATABASE_URL is not set'),
  });
  await terminal.run('group rollback crashing');
  expect(await group.members()).toMatchObject([{ instance_id: members[0].instance_id }]);
  expect((await group.get()).last_output).toBeUndefined();
  await group.delete();
});

longTest(
  'a canary that answers 500 is removed unaided, and a sound one is rolled out',
  async () => {
    const { lb, group } = await fronted({ desired_count: 2, canary_seconds: 60 });
    const members = await group.members();
    const load = steadyLoad(lb.endpoint);
    try {
      const message = expect.stringMatching(/canary answered (\d+) of \1 requests with a 5xx/);
      expect(await group.change(appNamed('bad', 'APP_STATUS=500'))).toMatchObject({
        conditions: having('RolloutHalted', { message }),
        last_output: 'bad is listening',
      });
      expect(await group.members()).toEqual(members);
      expect(load.failures.splice(0).length).toBeGreaterThan(0);

      await group.change({ ...appNamed('two'), canary_seconds: 3 });
    } finally {
      await load.stop();
    }
    expect([namesIn(load.answers), load.failures]).toEqual([['one', 'two'], []]);
    expect(await group.members()).toMatchObject([{ template_version: 3 }, { template_version: 3 }]);
    const statuses = (await group.revisions()).map(({ status }) => status);
    expect(statuses).toEqual(['SUCCEEDED', 'FAILED', 'SUCCEEDED']);
    await group.delete();
  },
);

longTest(
  'a leaving member is told to stop while its WebSockets are open, and closes them itself',
  async () => {
    const { lb, group } = await fronted({ desired_count: 1 });
    const visitor = new Visitor({});
    const socket = await visitor.webSocket(`http://${lb.endpoint}`);
    expect(await socket.say('hello')).toBe('one hello');
    await group.change(appNamed('two'));
    expect(await socket.closed).toBe(1001);
    expect(JSON.parse(await ask(lb.endpoint)).name).toBe('two');

    const last = await visitor.webSocket(`http://${lb.endpoint}`);
    await group.delete();
    expect(await last.closed).toBe(1001);
  },
);

longTest("only a group that has opted in rolls on a secret's change", async () => {
  await user.post('/secrets', { name: 'token', value: 'old' });
  const fields = { ...ONE, secrets: [{ env: 'TOKEN', secret_id: 'token' }] };
  const staying = await newGroup(user, fields);
  const rolling = await newGroup(user, { ...fields, roll_on_secret_change: true });
  const members = await staying.members();
  await user.post('/secrets/token/versions', { value: 'new' });
  await eventually(async () => expect(await inMember(rolling, 'echo $TOKEN')).toBe('new'));
  await cloud.idle(staying.id);
  expect([await staying.members(), await inMember(staying, 'echo $TOKEN')]).toEqual([
    members,
    'old',
  ]);
  await Promise.all([staying.delete(), rolling.delete()]);
});
