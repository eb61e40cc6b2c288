import { readdirSync } from 'node:fs';
import { Terminal } from '../support/command.js';
import { reply, useEndpoint } from '../support/endpoint.js';
import {
  eventually,
  launch,
  longTest,
  refusal,
  shell,
  until,
  useCloud,
  WAIT,
} from '../support/index.js';
import { byWriter, entriesOf, messagesOf, numbered, untilLogged } from '../support/logs.js';
import { startCommand } from '../support/running-command.js';
import { newGroup } from '../support/scaling.js';
import { expectNowhere } from '../support/stored.js';
import { cloudyard } from '../support/terminals.js';

const cloud = useCloud({
  roles: ['api', 'worker'],
  env: { CLOUDYARD_OUTBOUND_ALLOW: '127.0.0.1' },
});
const endpoint = useEndpoint();
let user, terminal, talker;
beforeAll(async () => {
  user = await cloud.newUser();
  terminal = new Terminal(user);
  talker = await launchQuiet(user, 'talker');
});

const launchQuiet = (owner, name) =>
  launch(owner, { name, cmd: ['sleep', '600'], instance_type: 'basic-1' });
const say = (script, instance = talker, owner = user) =>
  shell(owner, instance, `{ ${script}; } >/proc/1/fd/1`);
const blobFolders = () =>
  readdirSync(cloud.data.file('blobs'), { recursive: true }).filter((path) =>
    /^logs\/.*\.0+$/.test(path),
  );
const age = (interval) =>
  cloud.sql(`UPDATE log_segments SET created_at = created_at - interval '${interval}'`);

/** It alternates between stdout and stderr in bursts, and says how far it has come when it is told to stop. */
const COUNTER = `trap 'echo "last $n"; exit' TERM; n=0
  while :; do for _ in 1 2 3 4 5 6 7 8 9 10; do n=$((n + 1)); echo $n; done; sleep 0.05; done`;

test("a group's log has each line of each member once, through a rollout and a killed worker", async () => {
  const group = await newGroup(user, { name: 'web', desired_count: 2, cmd: ['sh', '-c', COUNTER] });
  const follower = startCommand(cloudyard('-o json group logs web -f --tail all'), terminal.env);
  const followed = () =>
    byWriter(follower.text.match(/^\{.*\}$/gm).map((line) => JSON.parse(line)));
  await eventually(() => expect(Object.keys(followed())).toHaveLength(2));
  await group.change({ env: ['VERSION=2'] }, { Prefer: 'wait=0' });
  await eventually(async () => (await group.members()).length > 2);
  await cloud.workers[0].kill();
  await cloud.spawn('worker');
  await eventually(
    async () => expect((await group.members()).map((it) => it.template_version)).toEqual([2, 2]),
    { withinMs: 60_000 },
  );
  await group.delete();

  const entries = await entriesOf(user, group.id);
  const writers = byWriter(entries);
  expect(Object.keys(writers)).toHaveLength(4);
  for (const messages of Object.values(writers)) {
    expect(messages).toEqual([...numbered(messages.length - 1), `last ${messages.length - 1}`]);
  }
  expect(entries.map((it) => it.timestamp)).toEqual(entries.map((it) => it.timestamp).sort());
  const [{ resource_id, resource_name, ...first }] = entries;
  expect(first).toMatchObject({ resource_type: 'instance', group_id: group.id, stream: 'stdout' });
  expect(await messagesOf(user, resource_id)).toEqual(writers[resource_name]);

  await eventually(() => expect(followed()).toEqual(writers)).finally(() => follower.stop());
  const lasts = (await terminal.run('group logs web --since 1h --grep ^last')).trim().split('\n');
  expect(lasts).toEqual(Array(4).fill(expect.stringMatching(/^\S+Z web-\w+ last \d+$/)));
});

test('lines move to the blob store, compressed, and are merged there, and read the same', async () => {
  const before = await entriesOf(user, 'web');
  for (const interval of ['2 minutes', '2 hours']) {
    await age(interval);
    const young = `SELECT 1 FROM log_segments WHERE level < ${interval === '2 hours' ? 2 : 1}`;
    await eventually(async () => expect(await cloud.sql(young)).toEqual([]));
  }
  expect(await entriesOf(user, 'web')).toEqual(before);
  const [segment, ...others] = await cloud.sql(
    'SELECT data, stored_bytes, text_bytes FROM log_segments',
  );
  expect([segment.data, others]).toEqual([null, []]);
  expect(segment.stored_bytes).toBeLessThan(segment.text_bytes / 3);
  expect(blobFolders()).not.toEqual([]);
});

test('a search finds text, a pattern and a range of time, in pages of any size', async () => {
  await say(`printf 'GET /a.b 200\\r\\nGET /axb 500\\n\\033[2Jé😀 error\\n'; seq 30`);
  await untilLogged(user, 'talker', '30');
  const found = (query) => messagesOf(user, 'talker', query);
  expect(await found({ search: 'get /A.b' })).toEqual(['GET /a.b 200']);
  expect(await found({ pattern: '^GET .* 5\\d\\d$' })).toEqual(['GET /axb 500']);
  const all = await entriesOf(user, talker.id);
  expect(await entriesOf(user, talker.id, { limit: 7, order: 'newest' })).toEqual(all.toReversed());
  const range = { start_time: all[1].timestamp, end_time: all[2].timestamp };
  const unencoded = `start_time=${all[1].timestamp.replace('Z', '+00:00')}&order=oldest&limit=1`;
  expect((await user.get(`/logs/talker?${unencoded}`)).entries).toEqual([all[1]]);
  expect(await found(range)).toEqual(['GET /axb 500', '\x1b[2Jé😀 error']);

  expect(await user.get('/logs?search=GET%20/&resource_type=instance&limit=1')).toMatchObject({
    entries: [{ resource_id: talker.id, resource_type: 'instance', message: 'GET /axb 500' }],
    total: 2,
    is_total_capped: false,
  });
  expect(await terminal.run('log search -i --grep ERROR')).toMatch(
    /^\S+ talker \\x1b\[2Jé😀 error\n$/,
  );
});

test("a job's output outlives its instance", async () => {
  const group = await newGroup(user, { name: 'batch' });
  const job = await group.run(['sh', '-c', 'echo done >&2']);
  await eventually(async () => expect(await cloud.containers(job.instance_id)).toHaveLength(1));
  await group.delete();
  expect(await entriesOf(user, job.id)).toMatchObject([
    { resource_type: 'job', stream: 'stderr', message: 'done' },
  ]);
});

test('bad input is refused by its cause, and a log is read only with the permission for its resource', async () => {
  const refused = async (query) =>
    refusal(await user.try.get(`/logs/talker?${new URLSearchParams(query)}`));
  const saying = (text) => ({ status: 400, message: expect.stringContaining(text) });
  expect(await refused({ pattern: '(a' })).toMatchObject(saying('unterminated group'));
  expect(await refused({ start_time: '2001-01-01T00:00:00Z' })).toMatchObject(saying('90 days'));
  expect(
    await refused({ start_time: '2030-01-02T00:00:00Z', end_time: '2030-01-01T00:00:00Z' }),
  ).toMatchObject(saying('later'));
  expect(await refused({ cursor: 'abc' })).toMatchObject(saying('cursor'));
  expect(await terminal.try('log show talker --grep [')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^--grep is not/),
  });

  await user.post('/rbac/roles', { name: 'jobs-only', permissions: ['log:read', 'job:read'] });
  const colleague = await cloud.newMember(user, 'jobs-only');
  expect(await messagesOf(colleague)).toEqual(['done']);
  expect((await colleague.try.get('/logs/talker')).status).toBe(403);
  const stranger = await cloud.newUser();
  expect([
    await messagesOf(stranger),
    (await stranger.try.get(`/logs/${talker.id}`)).status,
  ]).toEqual([[], 404]);
});

test('a drain sends new lines by OTLP, and loses none while its endpoint is down', async () => {
  const route = endpoint.route();
  const headers = { Authorization: 'Bearer s3cret-0f-the-drain' };
  const drain = await user.post('/log-drains', { name: 'loki', url: route.url, headers }, WAIT);
  expect(drain).toMatchObject({ header_names: ['authorization'], observed: { health: 'healthy' } });
  route.answer = reply(503, 'busy');
  await say('seq 3000');
  await messagesOf(user, 'talker');
  await until(user, '/log-drains/loki', {
    observed: { health: 'degraded', reason: 'The endpoint answered 503. busy' },
  });
  const failed = route.requests.length;
  route.answer = reply(204, '');
  await until(user, '/log-drains/loki', {
    sent_lines: 3000,
    dropped_lines: 0,
    observed: { health: 'healthy' },
  });

  const resources = route.requests
    .slice(failed)
    .flatMap(({ body }) => JSON.parse(body).resourceLogs);
  const records = resources.flatMap(({ scopeLogs }) => scopeLogs[0].logRecords);
  expect(records.map(({ body }) => body.stringValue)).toEqual(numbered(3000));
  expect(Math.abs(Number(records[0].timeUnixNano) / 1e6 - Date.now())).toBeLessThan(300_000);
  expect(resources[0].resource.attributes).toContainEqual({
    key: 'service.name',
    value: { stringValue: 'talker' },
  });
  expect(route.requests.at(-1).headers).toMatchObject({
    authorization: headers.Authorization,
    'content-type': 'application/json',
  });
  await expectNowhere(cloud, 's3cret-0f-the-drain');

  const guarded = await user.patch(
    '/log-drains/loki',
    { url: route.url.replace('127.0.0.1', '127.0.0.2') },
    WAIT,
  );
  expect(guarded).toMatchObject({
    header_names: [],
    observed: { reason: expect.stringContaining('CLOUDYARD_OUTBOUND_ALLOW') },
  });
  await user.delete('/log-drains/loki', undefined, WAIT);
});

longTest(
  'a drain pauses when its owner leaves, heeds Retry-After, and takes no web page for a success',
  async () => {
    const colleague = await cloud.newMember(user, 'developer');
    const route = endpoint.route(reply(200, '<html>Sign in</html>'));
    const saying = (text) =>
      until(user, '/log-drains/hers', { observed: { reason: expect.stringContaining(text) } });
    await colleague.post('/log-drains', { name: 'hers', url: route.url });
    await saying('web page');
    route.answer = reply(429, 'later', { 'retry-after': '120' });
    await saying('429');
    const wait = `SELECT due_at > now() + interval '1 minute' AS waits FROM job_executions WHERE kind = 'log-drain'`;
    await eventually(async () => expect(await cloud.sql(wait)).toEqual([{ waits: true }]));
    route.answer = reply(200, '{}');
    await colleague.patch('/log-drains/hers', {}, WAIT);

    await user.delete(`/tenants/${user.tenantId}/members/${colleague.userId}`);
    await say('echo after she left');
    await untilLogged(user, 'talker', 'after she left');
    await saying('paused');
    const hasLine = () => route.requests.some(({ body }) => body.includes('after she left'));
    expect(hasLine()).toBe(false);
    await user.patch('/log-drains/hers', {}, WAIT);
    await eventually(hasLine);
    await user.delete('/log-drains/hers', undefined, WAIT);

    const mistyped = await terminal.try(
      `log-drain create bad --url ${route.url} --headers`,
      'Authorization: Basic s3cret=',
    );
    expect([mistyped.code, mistyped.stderr.includes('s3cret')]).toEqual([2, false]);
  },
);

test("a flood is cut with a marker that counts it, and a neighbour's lines are whole", async () => {
  const greedy = await cloud.newUser();
  const flooder = await launchQuiet(greedy, 'flooder');
  await Promise.all([
    say(`yes ${'x'.repeat(999)} | head -n 14000`, flooder, greedy),
    say('seq 100001 100100'),
  ]);
  expect((await untilLogged(user, 'talker', '100100')).slice(-100)).toEqual(numbered(100, 100_001));
  await greedy.delete('/instances/flooder', undefined, WAIT);

  const entries = await entriesOf(greedy, 'flooder');
  const markers = entries.filter(({ stream }) => stream === 'cloudyard');
  const dropped = markers.reduce(
    (sum, { message }) => sum + Number(/^\[Dropped (\d+) lines/.exec(message)[1]),
    0,
  );
  expect(dropped).toBeGreaterThan(0);
  expect(entries.length - markers.length + dropped).toBe(14_000);
});

longTest(
  'a pattern that would run for ever is ended, while other searches are answered',
  async () => {
    await say(`echo ${'a'.repeat(60)}!`);
    await untilLogged(user, 'talker', 'a!');
    const other = await cloud.newUser();
    await launch(other, { name: 'other', cmd: ['sh', '-c', 'echo hello; sleep 600'] });
    await untilLogged(other, 'other', 'hello');
    const slow = user.try
      .get(`/logs/talker?pattern=${encodeURIComponent('^(a+)+$')}`)
      .then(refusal);
    expect(await Promise.race([slow, messagesOf(other, 'other')])).toEqual(['hello']);
    expect(await slow).toMatchObject({
      status: 400,
      message: expect.stringContaining('Simplify it'),
    });
  },
);

longTest('output that Docker overwrote while no worker ran is marked as missing', async () => {
  await cloud.workers[0].kill();
  const exec = await cloud.docker.getContainer(talker.container_id).exec({
    Cmd: ['sh', '-c', `{ yes ${'y'.repeat(9999)} | head -n 4000; echo after; } >/proc/1/fd/1`],
    AttachStdout: true,
  });
  await (await exec.start({})).toArray();
  const { body } = await user.try.get('/logs/talker?search=100100');
  expect([body.data.total, body.meta.warnings]).toEqual([
    1,
    [expect.stringContaining('may be missing')],
  ]);
  await cloud.spawn('worker');
  await eventually(async () =>
    expect(await messagesOf(user, 'talker', { search: 'overwrote' })).toHaveLength(1),
  );
});

longTest(
  'the oldest lines go beyond the cap or the retention, and their blobs with them',
  async () => {
    const owner = await cloud.newUser();
    const writer = await launchQuiet(owner, 'writer');
    for (const round of ['first', 'second']) {
      await say(
        `echo ${round}; head -c 700000 /dev/urandom | base64; echo end of ${round}`,
        writer,
        owner,
      );
      await untilLogged(owner, 'writer', `end of ${round}`);
      await age('2 minutes');
      await eventually(async () =>
        expect(await cloud.sql('SELECT 1 FROM log_segments WHERE level = 0')).toEqual([]),
      );
    }
    await cloud.operator.put(`/admin/tenants/${owner.tenantId}/log-cap`, { max_mb: 1 });
    await user.put('/log-settings', { retention_days: 1 });
    await cloud.sql(
      `UPDATE log_segments SET last_at = last_at - interval '25 hours' WHERE tenant_id = $1`,
      [user.tenantId],
    );
    const patience = { withinMs: 90_000 };
    await until(user, '/log-settings', { retention_days: 1, stored_bytes: 0 }, patience);
    await eventually(
      async () =>
        expect(await messagesOf(owner, 'writer', { pattern: '^(first|second)$' })).toEqual([
          'second',
        ]),
      patience,
    );
    await eventually(async () => {
      const [{ count }] = await cloud.sql('SELECT count(blob)::integer FROM log_segments');
      expect(blobFolders()).toHaveLength(count);
    }, patience);
  },
);
