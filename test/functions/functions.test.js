import { buildableImageNames } from '#drivers';
import { newJob, runsOf, tick } from '../support/cron.js';
import { assertGone } from '../support/crash-sweep.js';
import {
  containersOf,
  ECHO,
  formOf,
  FUNCTION_IMAGES,
  inContainer,
  invocationsOf,
  invoke,
  invokeLater,
  newFunction,
  reached,
  zipOf,
} from '../support/functions.js';
import { eventually, longTest, refusal, times, until, useCloud, WAIT } from '../support/index.js';
import { deliveriesOf, newQueue, newTopic, publish, subscribe } from '../support/topics.js';
import { messagesOf } from '../support/logs.js';

const cloud = useCloud({
  roles: ['api', 'worker', 'worker'],
  images: FUNCTION_IMAGES,
  env: { CLOUDYARD_FUNCTION_RUNTIMES: 'nodejs22=cloudyard/nodejs,toy12=cloudyard/toy' },
});

/** Each runs the code that it is sent, so that one warm container serves many tests. */
const NODE = `let calls = 0;
exports.handler = async (event, context) => {
  calls++;
  return event?.run ? eval(event.run) : { event, calls, source: context.source };
};
if (require.main === module) console.log('a trial');`;
const PYTHON = `import os
calls = 0
def handler(event, context):
    global calls
    calls += 1
    if isinstance(event, dict) and "run" in event:
        return exec(event["run"])
    return {"event": event, "calls": calls}
if __name__ == "__main__":
    print("a trial")`;
/** Notes each call, and waits until the test lets it go. */
const GATED = `const fs = require('fs');
exports.handler = async (event) => {
  fs.appendFileSync('/tmp/calls', event + ';');
  console.log('before', process.env.KEY ?? '');
  while (!fs.existsSync('/tmp/go')) await new Promise((go) => setTimeout(go, 20));
  console.log('after');
  return fs.readFileSync('/tmp/calls', 'utf8');
};`;

let user, node, python;
beforeAll(async () => {
  user = await cloud.newUser();
  node = await newFunction(user, { 'index.js': NODE }, { memory_mb: 64, cpus: 1 });
  python = await newFunction(user, { 'main.py': PYTHON }, { memory_mb: 64, cpus: 1 });
});

const patch = ({ id }, fields) => user.patch(`/functions/${id}`, fields);
const failed = (words) => ({ status: 'FAILED', status_reason: expect.stringContaining(words) });
const begun = (fn, calls) =>
  eventually(async () => {
    const [container] = await containersOf(cloud, fn);
    expect(await inContainer(cloud, container, 'cat /tmp/calls')).toBe(calls);
    return container;
  });

test('a handler gets its payload, returns its result, and is kept warm', async () => {
  await times(2, async (n) => {
    const fn = [node, python][n];
    expect(await invoke(user, fn, { a: ['é', 1] })).toMatchObject({
      status: 'SUCCESS',
      status_code: 0,
      is_cold: true,
      logs: '',
      result: { event: { a: ['é', 1] }, calls: 1 },
    });
    const large = 'x'.repeat(1000 * 1000);
    const second = await invoke(user, fn, large);
    expect([second.is_cold, second.result.calls, second.result.event === large]).toEqual([
      false,
      2,
      true,
    ]);
  });
  const versions = [
    (await invoke(user, node, { run: 'process.version' })).result,
    (await invoke(user, python, { run: 'import sys, ssl; print(sys.version)' })).logs,
  ];
  expect(versions).toEqual([expect.stringMatching(/^v18\./), expect.stringMatching(/^3\.11\./)]);
});

test('a handler that throws fails with its own logs, and stays warm', async () => {
  const thrown = [
    await invoke(user, node, {
      run: 'console.log("a\\0"); console.error("b"); throw new Error("no")',
    }),
    await invoke(user, python, {
      run: 'print("a\\0"); os.write(2, b"b\\n"); raise ValueError("no")',
    }),
  ];
  for (const invocation of thrown) {
    const logs = expect.stringMatching(/^a\uFFFD\nb\n.*Error: no/s);
    expect(invocation).toMatchObject({ ...failed('Error: no'), status_code: 1, logs });
  }
  expect(await invoke(user, python)).toMatchObject({
    is_cold: false,
    logs: '',
    result: { event: null },
  });
});

test('a handler that gives no result fails its own call, and says why', async () => {
  const cases = [
    [node, 'void Promise.reject(new Error("stray"))', 'code 1 before its handler was done'],
    [node, '1n', 'result is not JSON'],
    [
      python,
      'import sys, zoneinfo; zoneinfo.ZoneInfo("Europe/Berlin"); sys.exit(0)',
      'code 0 before',
    ],
  ];
  for (const [fn, run, words] of cases) {
    expect(await invoke(user, fn, { run })).toMatchObject(failed(words));
  }
});

longTest('a handler is found as a default export, and inside a package', async () => {
  const files = {
    'app/main.py': 'try:\n  from .add import one as handler\nfinally: pass',
    'app/add.py': 'def one(n): return n + 1',
    README: '',
  };
  const fns = [
    await newFunction(user, files, { handler: 'app.main.handler', idle_seconds: 1 }),
    await newFunction(user, { 'a.mjs': 'export default (n) => n + 1;' }, { idle_seconds: 1 }),
  ];
  for (const fn of fns) expect((await invoke(user, fn, '1')).result).toBe(2);
  await until(user, `/tenants/${user.tenantId}/quota`, { used_vcpus: 2 });
});

test('a container is confined, in the VPC and under the quota', async () => {
  const [{ Id }] = await containersOf(cloud, node);
  const { HostConfig } = await cloud.docker.getContainer(Id).inspect();
  expect(HostConfig).toMatchObject({
    Memory: 64 * 2 ** 20,
    NanoCpus: 1e9,
    PidsLimit: 1024,
    CapDrop: ['NET_RAW'],
    NetworkMode: `cloudyard-vpc-${node.vpc_id}`,
  });
  expect(await user.get(`/tenants/${user.tenantId}/quota`)).toMatchObject({ used_vcpus: 2 });
  expect((await invoke(user, node, { run: 'process.getuid()' })).result).toBe(65534);
  await expect(user.delete(`/vpcs/${node.vpc_id}`)).rejects.toThrow(/409.*used by function/);
});

test('an asynchronous invocation is accepted once, and a viewer sees no result', async () => {
  const once = { 'Idempotency-Key': 'later' };
  const answers = await times(2, () => invokeLater(user.try, node, 'hi', once));
  expect(answers.map(({ status }) => status)).toEqual([202, 202]);
  const [first, second] = answers.map(({ body }) => body.data);
  expect([first.status, second.id]).toEqual(['PENDING', first.id]);
  expect((await reached(user, first, 'SUCCESS')).result.event).toBe('hi');
  const viewer = await cloud.newMember(user, 'viewer');
  expect(await reached(viewer, first, 'SUCCESS')).not.toHaveProperty('result');
});

test('a topic and a cron job invoke a function, which cannot be deleted under them', async () => {
  const topic = await newTopic(user);
  const subscription = await subscribe(user, topic, { id: node.name }, { protocol: 'function' });
  const { message_id } = await publish(user, topic, '{"order": 17}');
  const [{ id }] = await user.get(`/functions/${node.id}/logs`);
  expect((await reached(user, { id, function_id: node.id }, 'SUCCESS')).result).toMatchObject({
    event: { order: 17 },
    source: { type: 'topic', message_id },
  });

  const job = await newJob(user, {}, { target_function_id: node.name, target_payload: 'tick' });
  await tick(cloud, job);
  const [run] = await runsOf(user, job, 1);
  const ticked = await reached(user, { id: run.invocation_id, function_id: node.id }, 'SUCCESS');
  expect([run.status, ticked.result.event]).toEqual(['SUCCESS', 'tick']);
  await expect(user.delete(`/functions/${node.id}`)).rejects.toThrow(/409.*cron job/);

  await patch(node, { status: 'inactive' });
  await expect(invoke(user, node)).rejects.toThrow(/409.*INACTIVE/);
  expect(await publish(user, topic, 'missed')).toMatchObject({ failed: 1 });
  await patch(node, { status: 'ACTIVE' });
  await user.post(`/notify/subscriptions/${subscription.id}/redrive`);
  await deliveriesOf(user, subscription, 'DELIVERED');
});

test("a queue's messages are handled in order, and one that fails becomes a dead letter", async () => {
  const dead = await newQueue(user, { fifo: true });
  const queue = await newQueue(user, {
    fifo: true,
    content_based_deduplication: true,
    visibility_timeout: 0,
    dead_letter_queue_id: dead.id,
    max_receive_count: 1,
  });
  const runs = [
    'globalThis.seen = [1]',
    'seen.push(2)',
    'throw new Error("poison")',
    'seen.push(3)',
  ];
  const bodies = runs.map((run) => JSON.stringify({ run }));
  for (const body of bodies)
    await user.post(`/queues/${queue.id}/messages`, { body, group_id: 'g' });
  const path = `/functions/${node.id}/triggers`;
  const trigger = await user.post(path, { queue_id: queue.name });
  await until(user, `/queues/${queue.id}`, { depth: { visible: 0, in_flight: 0 } });
  expect((await invoke(user, node, { run: 'seen' })).result).toEqual([1, 2, 3]);
  expect(await user.get(`/queues/${dead.id}/messages`)).toMatchObject([{ body: bodies[2] }]);

  await user.delete(`/queues/${queue.id}`);
  await until(user, path, [{ status_reason: 'Its queue has been deleted.' }]);
  await user.delete(`${path}/${trigger.id}`);
  expect(await user.get(path)).toEqual([]);
});

test('a secret reaches the code in its latest version, and no log or container setting', async () => {
  const secret = await user.post('/secrets', { name: 'token', value: 'first-hidden' });
  const env_vars = [
    { key: 'PLAIN', value: ' $(as) "sent" ' },
    { key: 'TOKEN', secret_ref: '@token' },
  ];
  await patch(node, { env_vars });
  const show = { run: 'console.log(process.env.TOKEN); [process.env.PLAIN, process.env.TOKEN]' };
  const first = await invoke(user, node, show);
  expect(first).toMatchObject({ logs: '***\n', result: [env_vars[0].value, 'first-hidden'] });
  await user.post(`/secrets/${secret.id}/versions`, { value: 'second-hidden' });
  expect((await invoke(user, node, show)).result[1]).toBe('second-hidden');

  const lines = await messagesOf(user, node.name);
  expect(lines.slice(-2)).toEqual(['***', '***']);

  const { Id } = (await containersOf(cloud, node))[0];
  const kept = [
    lines,
    await cloud.docker.getContainer(Id).inspect(),
    cloud.processes.map((it) => it.output),
  ];
  expect(JSON.stringify(kept)).not.toContain('-hidden');
  await expect(user.delete('/secrets/token')).rejects.toThrow(/409/);
});

test('what is endless, noisy or greedy is stopped at its limit', async () => {
  const cases = [
    [
      node,
      'for (;;);',
      'for (;;) console.log("x".repeat(999))',
      'for (const all = []; ; ) all.push(Buffer.alloc(1e7, 1))',
    ],
    [python, 'while True: pass', 'while True: print("x" * 999)', 'all = b"x" * 10**9'],
  ];
  await times(2, async (n) => {
    const [fn, endless, noisy, greedy] = cases[n];
    const flood = await invoke(user, fn, { run: noisy });
    expect(flood).toMatchObject(failed('printing over 1 MiB'));
    expect(flood.logs).toMatch(/^x[x\n]{32767}\n\[\d+ characters left out\]\n[x\n]{32768}$/);
    expect(await invoke(user, fn, { run: greedy })).toMatchObject(failed('64 MB of memory'));
    await patch(fn, { timeout: 1 });
    const stopped = await invoke(user, fn, { run: endless });
    expect(stopped).toMatchObject({ ...failed('timeout of 1 s'), status_code: 137 });
  });
});

test('a plain script runs once for each call, from a zip as Windows or macOS make it', async () => {
  const scripts = {
    'App/Run.js': `\uFEFFconst input = require('fs').readFileSync('/dev/stdin', 'utf8');\r
if (require.main === module) console.log(input, process.env.PAYLOAD, require('fs').readFileSync('note.txt', 'utf8'));\r
process.exitCode = Number(input);`,
    'App/Run.py': `\uFEFFimport os, sys\r
if __name__ == "__main__":\r
    text = sys.stdin.read()\r
    print(text, os.environ["PAYLOAD"], open("note.txt").read())\r
    sys.exit(int(text))\r\n`,
  };
  await times(2, async (n) => {
    const [path, text] = Object.entries(scripts)[n];
    const files = { [path]: text, 'App/note.txt': 'noted', '__MACOSX/App/._Run': 'clutter' };
    const fn = await newFunction(user, files, {
      handler: ` ${path.slice(4).toLowerCase()} `,
      idle_seconds: 1,
    });
    expect(await invoke(user, fn, '0')).toMatchObject({ status: 'SUCCESS', logs: '0 0 noted\n' });
    const second = { ...failed('code 3'), status_code: 3, logs: '3 3 noted\n' };
    expect(await invoke(user, fn, '3')).toMatchObject(second);
  });
});

test('with nothing to do, every function scales to zero and gives its quota back', async () => {
  await eventually(async () => expect(await containersOf(cloud)).toEqual([]));
  await until(user, `/tenants/${user.tenantId}/quota`, { used_vcpus: 0, used_memory_mb: 0 });
});

test('a bad upload is refused by its cause, and nothing is kept', async () => {
  const good = await zipOf({ 'index.js': ECHO });
  const cases = [
    [{ code: good.subarray(0, 60) }, 400, 'not a zip, or is damaged'],
    [{ code: undefined }, 400, 'code is required'],
    [{ code: Buffer.from('function.zip') }, 400, 'not its name'],
    [{ code: Buffer.alloc(10 * 2 ** 20 + 1) }, 413, 'over the limit'],
    [{ handler: 'main.js' }, 400, 'The zip has "index.js"'],
    [{ runtime: 'nodejs20' }, 400, 'must be one of nodejs18, nodejs26, python311'],
    [{ name: node.name.toUpperCase() }, 409, 'Another function'],
    [{ timeout: 901 }, 400, 'timeout must be'],
    [{ env_vars: [{ key: 'A', secret_ref: '@absent' }] }, 404, 'no secret "absent"'],
  ];
  const counts = 'SELECT (SELECT count(*) FROM functions) a, (SELECT count(*) FROM loose_blobs) b';
  const before = await cloud.sql(counts);
  for (const [fields, status, words] of cases) {
    const response = await newFunction(user.try, undefined, fields);
    expect(refusal(response)).toMatchObject({ status, message: expect.stringContaining(words) });
  }
  await expect(user.post('/functions', { name: 'json' })).rejects.toThrow(/400.*multipart/);
  const cutOff = await formOf({ name: 'cut', code: good });
  await expect(user.post('/functions', cutOff[0].subarray(0, -80), cutOff[1])).rejects.toThrow(
    /400.*form/,
  );
  await expect(invoke(user, node, 'x'.repeat(2 ** 20 + 1))).rejects.toThrow(/413/);
  expect(await cloud.sql(counts)).toEqual(before);
});

test('an upload can be repeated, and new code takes over from the next call', async () => {
  const files = { 'index.js': ['lib/echo.js', { mode: 0o120777 }], 'lib/echo.js': ECHO, empty: '' };
  const fields = { name: 'twice', code: await zipOf(files) };
  const misspelt = { ...fields, handler: 'main.js' };
  expect(
    (await newFunction(user.try, undefined, misspelt, { 'Idempotency-Key': 'up' })).status,
  ).toBe(400);
  const [fn, repeat] = await times(2, () =>
    newFunction(user, undefined, fields, { 'Idempotency-Key': 'up' }),
  );
  expect([repeat.id, (await invoke(user, fn, '1')).result]).toEqual([fn.id, 1]);
  const code = await zipOf({ 'app.mjs': 'export const handler = (n) => n + 1;' });
  await user.put(`/functions/${fn.id}/code`, ...(await formOf({ code, handler: 'app.handler' })));
  expect((await invoke(user, fn, '1')).result).toBe(2);

  await user.delete(`/functions/${fn.id}`, undefined, WAIT);
  await assertGone(cloud, user, '/functions', fn.id);
  expect(await containersOf(cloud)).toEqual([]);
  await cloud.sql('UPDATE loose_blobs SET due_at = now()');
  await eventually(async () => (await cloud.sql('SELECT FROM loose_blobs')).length === 0);
});

longTest("a busy function's oldest invocations are dropped", async () => {
  await cloud.sql(
    `INSERT INTO function_invocations (tenant_id, user_id, function_id, status, source, ended_at)
     SELECT tenant_id, user_id, id, 'SUCCESS', 'api', now() - interval '59 s'
     FROM functions, generate_series(1, 10050) WHERE id = $1`,
    [(await newFunction(user)).id],
  );
  const most =
    'SELECT count(*)::integer FROM function_invocations GROUP BY function_id ORDER BY 1 DESC';
  await eventually(async () => expect((await cloud.sql(most))[0]).toEqual({ count: 10_000 }));
});

const node26Test = (await buildableImageNames()).includes('nodejs26')
  ? test
  : (name, body) => test.skip(`${name} (needs micromamba, or CONDA_CHANNEL_ALIAS)`, body);

node26Test('a function waits while the image of its runtime is built, and then runs', async () => {
  const code = `exports.handler = async () =>
    [process.version, require('tls').getCACertificates().length > 100];`;
  const fn = await newFunction(user, { 'index.js': code }, { runtime: 'nodejs26' });
  const invocation = await invokeLater(user, fn);
  // A developer's own engine has every image already.
  if (cloud.engine) {
    const status_reason = expect.stringContaining('Building the image cloudyard/nodejs26');
    await until(user, `/functions/${fn.id}`, { status_reason });
  }
  const { result } = await reached(user, invocation, 'SUCCESS', { withinMs: 120_000 });
  expect(result).toEqual([expect.stringMatching(/^v26\./), true]);
  await until(user, `/functions/${fn.id}`, { status_reason: '' });
});

test('an image that holds another version than its name runs nothing', async () => {
  const fn = await newFunction(user, undefined, { runtime: 'Node 22' });
  const reason = expect.stringMatching(/holds version 18\..*not nodejs22/);
  expect(await invoke(user, fn)).toMatchObject({ status: 'REJECTED', status_reason: reason });
});

test("through its worker's death an invocation runs once, and the limits hold", async () => {
  const limits = { max_concurrent_invocations: 1, max_queue_depth: 1 };
  await user.post('/secrets', { name: 'key', value: 'the-old-key' });
  const env_vars = [{ key: 'KEY', secret_ref: '@key' }];
  const fn = await newFunction(user, { 'index.js': GATED }, { ...limits, env_vars });
  const first = await invokeLater(user, fn, 'a');
  const second = await invokeLater(user, fn, 'b');
  await expect(invoke(user, fn, 'c')).rejects.toThrow(/429.*max_queue_depth/);
  const container = await begun(fn, 'a;');
  await user.post('/secrets/key/versions', { value: 'a-newer-one' });

  const sql = 'SELECT lease_owner FROM job_executions WHERE resource_id = $1';
  const [{ lease_owner: owner }] = await cloud.sql(sql, [container.Labels['cloudyard.id']]);
  await cloud.workers.find(({ pid }) => owner.endsWith(`:${pid}`)).kill();
  await inContainer(cloud, container, 'touch /tmp/go');
  const whole = { result: 'a;', logs: 'before ***\nafter\n', attempts: 1 };
  expect(await reached(user, first, 'SUCCESS')).toMatchObject(whole);
  expect((await reached(user, second, 'SUCCESS')).result).toBe('a;b;');
  expect((await containersOf(cloud, fn)).map(({ Id }) => Id)).toEqual([container.Id]);
});

longTest(
  'an asynchronous invocation whose container is lost is run again, and no other',
  async () => {
    const fn = await newFunction(user, { 'index.js': GATED });
    const destroy = async (calls) =>
      cloud.docker.getContainer((await begun(fn, calls)).Id).remove({ force: true });
    const [answer] = await Promise.all([invoke(user, fn, 'sync'), destroy('sync;')]);
    expect(answer).toMatchObject({ ...failed('outcome unknown'), status_code: -1 });

    const accepted = await invokeLater(user, fn, 'async');
    await destroy('async;');
    await inContainer(cloud, await begun(fn, 'async;'), 'touch /tmp/go');
    expect(await reached(user, accepted, 'SUCCESS')).toMatchObject({ attempts: 2 });
  },
);

longTest('a function scales out to its limit, and its deletion gives messages back', async () => {
  const fn = await newFunction(user, { 'index.js': GATED }, { max_concurrent_invocations: 3 });
  const queue = await newQueue(user);
  await user.post(`/functions/${fn.id}/triggers`, { queue_id: queue.id });
  await times(5, (n) => user.post(`/queues/${queue.id}/messages`, { body: `${n}` }));
  await invocationsOf(user, fn, 'RUNNING', 'RUNNING', 'RUNNING');
  await invokeLater(user, fn, 'waits');
  await invocationsOf(user, fn, 'RUNNING', 'RUNNING', 'RUNNING', 'PENDING');
  expect(await containersOf(cloud, fn)).toHaveLength(3);
  await user.delete(`/functions/${fn.id}`, undefined, WAIT);
  await until(user, `/queues/${queue.id}`, { depth: { visible: 5, in_flight: 0 } });
  await eventually(() => assertGone(cloud, user, '/functions', fn.id));
});

longTest(
  "a tenant's idle container makes room, and without any an invocation is rejected",
  async () => {
    const small = await cloud.newUser();
    await cloud.setQuota(small, { max_memory_mb: 128 });
    await expect(newFunction(small, undefined, { memory_mb: 256 })).rejects.toThrow(/429/);
    const idle = await newFunction(small);
    const busy = await newFunction(small, { 'index.js': GATED });
    expect((await invoke(small, idle, '1')).result).toBe(1);
    await invokeLater(small, busy, 'a');
    const container = await begun(busy, 'a;');
    const waiting = await invokeLater(small, idle, '2');
    const rejected = {
      status: 'REJECTED',
      status_reason: expect.stringContaining('quota is 128 MB'),
    };
    expect(await invoke(small, idle)).toMatchObject(rejected);
    await inContainer(cloud, container, 'touch /tmp/go');
    expect((await reached(small, waiting, 'SUCCESS')).result).toBe(2);
  },
);

longTest('a runtime of another language, from the catalogue, runs scripts', async () => {
  const toy = '#!/bin/sh\n[ "$1" = --version ] && echo toy 1.2.0 || sh "$1"';
  const Cmd = ['sh', '-c', 'echo "$0" >/usr/bin/toy; chmod +x /usr/bin/toy', toy];
  const HostConfig = { NetworkMode: 'none' };
  const maker = await cloud.docker.createContainer({ Image: 'cloudyard/python', Cmd, HostConfig });
  await maker.start().then(() => maker.wait());
  await maker.commit({ repo: 'cloudyard/toy' }).then(() => maker.remove());
  const fn = await newFunction(user, { 'run.toy': 'tr a-z A-Z' }, { runtime: 'toy12' });
  expect(await invoke(user, fn, 'loud')).toMatchObject({ status: 'SUCCESS', logs: 'LOUD' });
});
