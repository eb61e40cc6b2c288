import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { CLI, Terminal } from '../support/command.js';
import { newJob, runsOf, tick } from '../support/cron.js';
import { eventually, longTest, refusal, until, useLongCloud, WAIT } from '../support/index.js';
import { newQueue } from '../support/queues.js';
import { newGroup } from '../support/scaling.js';

const cloud = useLongCloud({ roles: ['api', 'worker'] });
const AT_ONCE = { Prefer: 'wait=0' };
let user, terminal, group;

beforeAll(async () => {
  if (!cloud) return;
  user = await cloud.newUser();
  terminal = new Terminal(user);
  group = await newGroup(user, { name: 'web', env: ['WHO=web'] });
});

const script = (text) => ['sh', '-c', text];
const ended = ({ id }) => until(user, `/jobs/${id}`, { finished_at: expect.any(String) });
const noInstances = () => until(user, '/instances', []);

/** `cloudyard group run`, once it has printed its first output. */
async function started(text) {
  const args = [CLI, 'group', 'run', 'web', '--', ...script(text)];
  const child = spawn(process.execPath, args, { env: terminal.env });
  const command = { child, stdout: '', exited: once(child, 'close') };
  child.stdout.on('data', (more) => (command.stdout += more));
  await eventually(() => command.stdout !== '');
  return command;
}

longTest('a job leaves its output and its result, and no instance', async () => {
  const job = await group.run(script(String.raw`printf "$WHO\0 no newline"`));
  expect(job).toMatchObject({ status: 'SUCCEEDED', exit_code: 0, observed: { health: 'healthy' } });
  expect(await group.outputOf(job)).toBe('web\uFFFD no newline');
  await noInstances();
  expect(await group.get()).toMatchObject({ status: 'ACTIVE', current_count: 0 });
});

longTest('a missing program, a timeout and too much output each say so', async () => {
  const missing = await terminal.try('group run web -- no-such-program');
  expect([missing.code > 0, missing.stdout + missing.stderr]).toEqual([
    true,
    expect.stringContaining('no-such-program'),
  ]);
  expect(await terminal.try('group run web --timeout 2 -- sleep 600')).toMatchObject({
    code: 1,
    stderr: 'It was stopped after its 2 s.\n',
  });
  const loud = await group.run(script('seq 1000000'));
  const output = await group.outputOf(loud);
  expect([loud.status, output.slice(0, 4), output.length < 4.1 * 2 ** 20]).toEqual([
    'SUCCEEDED',
    '1\n2\n',
    true,
  ]);
  expect(output.slice(-100)).toContain('has passed 4 MiB');
  await noInstances();
});

longTest('Ctrl-C stops the job, even one that then exits with 0', async () => {
  const { child, exited } = await started('trap "exit 0" TERM; echo begun; sleep 600 & wait');
  child.kill('SIGINT');
  expect((await exited)[0]).toBe(130);
  expect((await user.get('/jobs'))[0].status).toBe('CANCELED');
  await noInstances();
});

longTest(
  'a job runs once, and all its output is shown once, though the worker and the api go',
  async () => {
    const command = await started('for n in 1 2 3 4 5 6 7 8; do echo $n; sleep 1; done; exit 5');
    const [worker] = cloud.workers;
    await worker.kill();
    const { port: PORT } = new URL(cloud.api.url);
    await cloud.api.kill('SIGTERM');
    await Promise.all([
      cloud.spawn('api', { PORT }).then((it) => cloud.connect(it)),
      cloud.spawn('worker'),
    ]);
    expect([(await command.exited)[0], command.stdout]).toEqual([5, '1\n2\n3\n4\n5\n6\n7\n8\n']);
  },
);

longTest('a job whose container is removed is not started again', async () => {
  const queue = await newQueue(user, { name: 'starts' });
  const bound = await newGroup(user, { uses: [{ queue: queue.name }] });
  const note = `curl -sfo /dev/null $CLOUDYARD_API_URL/queues/starts/messages -H "X-API-Key: $CLOUDYARD_KEY" -d '{"body": "start"}'`;
  const job = await bound.run(script(`${note}; sleep 600`), {}, AT_ONCE);
  await eventually(async () => (await queue.depth()).visible === 1);
  const [{ Id }] = await cloud.containers(job.instance_id);
  await cloud.docker.getContainer(Id).remove({ force: true });
  expect(await ended(job)).toMatchObject({ status: 'FAILED' });
  await noInstances();
  expect((await queue.depth()).visible).toBe(1);
  await bound.delete();
});

longTest('deleting a group stops its jobs', async () => {
  const doomed = await newGroup(user);
  const job = await doomed.run(['sleep', '600'], {}, AT_ONCE);
  await until(user, `/jobs/${job.id}`, { status: 'RUNNING' });
  await doomed.delete();
  expect((await user.try.get(`/jobs/${job.id}`)).status).toBe(404);
  await noInstances();
});

longTest(
  "cron runs a command from the group's present template, and records how it ended",
  async () => {
    const run = { group: 'web', cmd: script('echo $WHO; test $WHO = web') };
    const nightly = await newJob(user, {}, { run });
    await tick(cloud, nightly);
    await runsOf(user, nightly, 1);
    await group.change({ env: ['WHO=changed'] });
    await tick(cloud, nightly);
    const runs = await runsOf(user, nightly, 2);
    expect(runs).toMatchObject([
      { status: 'SUCCESS' },
      { status: 'FAILED', response: expect.stringContaining('code 1') },
    ]);
    expect(await group.outputOf({ id: runs[1].group_job_id })).toBe('changed\n');
    expect(refusal(await user.try.delete(group.path))).toMatchObject({
      status: 409,
      message: expect.stringContaining(nightly.name),
    });
    await user.delete(`/cron/jobs/${nightly.id}`);
  },
);

longTest('a job that can see a secret needs secret:read, by hand or by cron', async () => {
  await user.post('/secrets', { name: 'token', value: 'hidden' });
  await newQueue(user);
  const permissions = ['job:run', 'job:read', 'cron:create', 'asg:read', 'instance:update'];
  await user.post('/rbac/roles', { name: 'runner', permissions });
  const runner = await cloud.newMember(user, 'runner');
  const needsIt = { status: 403, details: { permission: 'secret:read' } };

  for (const fields of [
    { secrets: [{ env: 'T', secret_id: 'token' }] },
    { uses: [{ queue: 'jobs' }] },
  ]) {
    const guarded = await newGroup(user, { ...fields, desired_count: 1, stop_grace_seconds: 0 });
    const cmd = ['env'];
    const cron = { name: 'peek', schedule: '@daily', run: { group: guarded.id, cmd } };
    const [{ instance_id: member }] = await guarded.members();
    for (const [path, body] of [
      [`${guarded.path}/jobs`, { cmd }],
      ['/cron/jobs', cron],
      [`/instances/${member}/exec`, { cmd }],
    ]) {
      expect(refusal(await runner.try.post(path, body))).toMatchObject(needsIt);
    }
    await guarded.delete();
  }
  expect((await runner.post(`${group.path}/jobs`, { cmd: ['true'] }, WAIT)).exit_code).toBe(0);
});
