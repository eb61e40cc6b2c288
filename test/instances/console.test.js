import { Redis } from 'ioredis';
import { eventually, launch, shell, useCloud } from '../support/index.js';

const cloud = useCloud({ roles: ['api', 'worker'] });
let user, instance, path;
beforeAll(async () => {
  user = await cloud.newUser();
  instance = await launch(user, { cmd: ['sleep', '600'], instance_type: 'basic-1' });
  path = `/instances/${instance.id}`;
});

const numbers = (from, to) =>
  Array.from({ length: to - from + 1 }, (_, n) => `${from + n}\n`).join('');

test('logs give the last 2000 lines, or as many as are asked for', async () => {
  const { id } = await launch(user, { cmd: ['sh', '-c', 'seq 3000; sleep 600'] });
  await eventually(async () =>
    expect(await user.get(`/instances/${id}/logs`)).toBe(numbers(1001, 3000)),
  );
  expect(await user.get(`/instances/${id}/logs?tail=2`)).toBe('2999\n3000\n');
  expect(await user.get(`/instances/${id}/logs?tail=0`)).toBe('');
});

test('logs hold stderr, long lines and any Unicode unchanged', async () => {
  const line = `é😀 ${'long '.repeat(6000)}é😀`;
  const { id } = await launch(user, { cmd: ['sh', '-c', 'echo "$0" >&2; sleep 600', line] });
  await eventually(async () => expect(await user.get(`/instances/${id}/logs`)).toBe(`${line}\n`));
});

test('following loses and repeats no line through a burst and a change of worker, and ends at a stop', async () => {
  const talker = await launch(user, { cmd: ['sh', '-c', 'echo 1; sleep 600'] });
  const say = (from, to) => shell(user, talker, `seq ${from} ${to} > /proc/1/fd/1`);
  const stream = await user.stream(`/instances/${talker.id}/logs?follow=true`);
  await say(2, 3);
  await eventually(() => expect(stream.text).toBe(numbers(1, 3)));
  await say(4, 5000);
  await cloud.workers[0].kill();
  await cloud.spawn('worker');
  await say(5001, 5010);
  await user.post(`/instances/${talker.id}/stop`);
  await stream.ended;
  expect(stream.text).toBe(numbers(1, 5010));
});

test('exec returns the exit code and each output', async () => {
  expect(await shell(user, instance, 'echo out; echo err >&2; exit 3')).toEqual({
    exit_code: 3,
    stdout: 'out\n',
    stderr: 'err\n',
    truncated: false,
    timed_out: false,
  });
});

test('exec says when it has cut the output short, or given up waiting', async () => {
  const flood = await shell(user, instance, 'yes | head -c 3000000');
  expect([flood.stdout.length, flood.truncated, flood.exit_code]).toEqual([2 ** 20, true, 0]);
  const slow = { cmd: ['sh', '-c', 'echo begun; sleep 30'], timeout_seconds: 1 };
  const late = await user.post(`${path}/exec`, slow);
  expect(late).toEqual({ stdout: 'begun\n', stderr: '', truncated: false, timed_out: true });
});

test('stats show what the instance really uses', async () => {
  const idle = await user.get(`${path}/stats`);
  expect(idle.memory_limit_bytes).toBe(512 * 2 ** 20);
  await shell(
    user,
    instance,
    'head -c 40000000 /dev/zero > /dev/shm/ballast; (timeout 8 yes >/dev/null 2>&1 &)',
  );
  const busy = await user.get(`${path}/stats`);
  expect(busy.memory_usage_bytes - idle.memory_usage_bytes).toBeGreaterThan(30e6);
  expect(busy.cpu_percentage).toBeGreaterThan(idle.cpu_percentage + 5);
  expect(busy.cpu_percentage).toBeLessThan(130);
});

test('an exec runs once, though a worker took it from the line as it stopped', async () => {
  const leaving = new Redis(cloud.redis.url);
  try {
    let taken;
    leaving.brpop(`cloudyard:${cloud.installation}:calls`, 0).then((it) => (taken = it));
    let runs = 0;
    while (!taken) {
      const { stdout } = await shell(user, instance, 'echo >>/tmp/runs; wc -l </tmp/runs');
      expect(Number(stdout)).toBe(++runs);
    }
  } finally {
    leaving.disconnect();
  }
});

test('with no worker, a live question is refused and not left hanging', async () => {
  await cloud.workers[0].kill('SIGTERM');
  const { status, body } = await user.try.post(`${path}/exec`, { cmd: ['touch', '/late'] });
  expect([status, body.error.message]).toEqual([503, expect.stringMatching(/Nothing was done/)]);
  await cloud.spawn('worker');
  expect((await shell(user, instance, 'test -e /late')).exit_code).toBe(1);
});
