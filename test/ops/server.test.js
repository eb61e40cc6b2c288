import { spawnSync } from 'node:child_process';
import {
  eventually,
  launch,
  longTest,
  PASSWORD,
  times,
  TOOLBOX,
  useCloud,
} from '../support/index.js';
import { SERVER } from '../support/server-process.js';

const cloud = useCloud({
  roles: ['api', 'worker'],
  env: { CLOUDYARD_LOG_LEVEL: 'debug', CLOUDYARD_TEST_SERVER: SERVER },
});

const boot = (env, ...args) =>
  spawnSync(process.execPath, [SERVER, ...args], { env, encoding: 'utf8', timeout: 60_000 });
const get = (server, path) => fetch(server.url + path);

test('both roles report liveness and readiness, and a worker serves nothing else', async () => {
  const [worker] = cloud.workers;
  for (const server of [cloud.api, worker]) {
    expect(await (await get(server, '/health/live')).json()).toEqual({ status: 'ok' });
  }
  const connected = { database_primary: 'CONNECTED', redis: 'CONNECTED' };
  expect((await cloud.anonymous.try.get('/health')).body.checks).toEqual(connected);
  const { status, checks } = await (await get(worker, '/health/ready')).json();
  const flowing = { work: 'FLOWING', urgent_work: 'FLOWING' };
  expect([status, checks]).toEqual(['UP', { ...connected, docker: 'CONNECTED', ...flowing }]);
  for (const path of ['/instances', '/swagger', '/openapi.json']) {
    expect((await get(worker, path)).status).toBe(404);
  }
});

test('metrics count requests by route pattern, and the work that followed', async () => {
  const { id } = await launch(cloud.operator);
  await cloud.operator.get(`/instances/${id}`);
  const api = await (await get(cloud.api, '/metrics')).text();
  expect(api).toContain(
    'cloudyard_http_request_duration_seconds_count{method="GET",route="/instances/:id",status="200"} 1',
  );
  expect(api).not.toContain(id);
  expect(api).toMatch(/cloudyard_database_pool_connections\{state="idle"\} [1-9]/);
  expect(api).toMatch(
    /cloudyard_database_query_duration_seconds_count\{statement="insert",outcome="ok"\} [1-9]/,
  );
  const worker = await (await get(cloud.workers[0], '/metrics')).text();
  expect(worker).toMatch(
    /cloudyard_reconcile_duration_seconds_count\{kind="instance",outcome="done"\} [1-9]/,
  );
  expect(worker).toMatch(/^cloudyard_breaker_open\{.*\} 0$/m);
  expect(worker).toMatch(/^cloudyard_leader 1$/m);
});

test('queue depth and age show work that no worker is taking', async () => {
  const { id } = await launch(cloud.operator);
  await cloud.idle(id);
  cloud.workers[0].freeze();
  await times(2, (n) => cloud.operator.post('/instances', { name: `queued-${n}`, image: TOOLBOX }));
  const metrics = await (await get(cloud.api, '/metrics')).text();
  cloud.workers[0].thaw();
  expect(metrics).toContain('cloudyard_queue_depth{queue="provision"} 2');
  expect(
    Number(/cloudyard_queue_oldest_seconds\{queue="provision"\} (.*)/.exec(metrics)[1]),
  ).toBeGreaterThan(0);
});

test("logs are JSON, a request's id follows the work into the worker, and no secret appears", async () => {
  const user = await cloud.newUser();
  const request = { name: 'traced', image: TOOLBOX, env: ['TOKEN=env-s3cret'] };
  const { id } = await user.post('/instances', request, {
    'X-Request-ID': 'trace-me',
    Prefer: 'wait=30',
  });
  await user.post(`/instances/${id}/exec`, { cmd: ['echo', 'exec-s3cret'] });
  await user.try.post('/auth/login', '{"password": "broken-s3cret');
  await user.get('/auth/me?token=query-s3cret');

  const [worker] = cloud.workers;
  const traced = (fields) => expect.objectContaining({ request_id: 'trace-me', ...fields });
  await eventually(() => {
    expect(cloud.api.logs).toContainEqual(traced({ route: '/instances', status: 202 }));
    expect(worker.logs).toContainEqual(traced({ resource_id: id, outcome: 'done' }));
  });
  const output = [...cloud.api.output, ...worker.output];
  expect(output.filter((line) => !line.startsWith('{'))).toEqual([]);
  const {
    DATABASE_URL,
    REDIS_URL,
    CLOUDYARD_MASTER_KEY,
    CLOUDYARD_WORKER_KEY,
    CLOUDYARD_OPERATOR_KEY,
  } = cloud.env;
  const secrets = [
    ...['s3cret', PASSWORD, user.headers['X-API-Key']],
    ...[CLOUDYARD_MASTER_KEY, CLOUDYARD_WORKER_KEY, CLOUDYARD_OPERATOR_KEY],
    ...[DATABASE_URL, REDIS_URL].map((url) => new URL(url).password),
  ];
  expect(output.filter((line) => secrets.some((secret) => line.includes(secret)))).toEqual([]);
});

test('on SIGTERM an api answers the requests in hand, ends its streams and exits cleanly', async () => {
  const api = await cloud.spawn('api');
  const client = cloud.operator.with({}, api.url);
  const { id } = await launch(client);
  const stream = await client.stream('/events/stream');
  const slow = client.post(`/instances/${id}/exec`, {
    cmd: ['sh', '-c', 'sleep 2; echo finished'],
  });
  await eventually(() => stream.text.includes('INSTANCE_EXEC'));

  expect(await api.kill('SIGTERM')).toBe(0);
  expect((await slow).stdout).toBe('finished\n');
  await stream.ended;
});

test('the api role does not so much as load Docker code', async () => {
  const spy = `data:text/javascript,${encodeURIComponent(`
    import { createRequire } from 'node:module';
    process.on('exit', () => console.log(JSON.stringify({ loaded: Object.keys(createRequire('/').cache) })));`)}`;
  const loadsDocker = async (role) => {
    const server = await cloud.spawn(role, { NODE_OPTIONS: `--import=${spy}` });
    await server.kill('SIGTERM');
    return server.logs
      .find(({ loaded }) => loaded)
      .loaded.some((path) => path.includes('dockerode'));
  };
  expect([await loadsDocker('api'), await loadsDocker('worker')]).toEqual([false, true]);
});

test('every wrong setting is named at once, and no value is shown', () => {
  const { status, stderr } = boot({
    ROLE: 'boss',
    PORT: 'http',
    DATABASE_URL: 'mysql://root:s3cret@db',
  });
  expect(status).toBe(1);
  const named = stderr.match(/^ {2}\w+/gm).map((name) => name.trim());
  expect(named).toEqual([
    'ROLE',
    'PORT',
    'DATABASE_URL',
    'REDIS_URL',
    'CLOUDYARD_MASTER_KEY',
    'CLOUDYARD_WORKER_KEY',
  ]);
  expect(stderr).not.toContain('s3cret');
});

test('a server refuses a master key that is not the one in use', () => {
  const { status, stderr } = boot({
    ...cloud.env,
    CLOUDYARD_MASTER_KEY: cloud.env.CLOUDYARD_WORKER_KEY,
  });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/CLOUDYARD_MASTER_KEY is not the key/),
  ]);
});

longTest(
  'migrate needs only the database, can be repeated, and refuses a schema from the future',
  async () => {
    await cloud.sql('CREATE DATABASE fresh');
    const DATABASE_URL = cloud.postgres.url.replace(/\w+$/, 'fresh');
    const first = boot({ DATABASE_URL }, 'migrate');
    const second = boot({ DATABASE_URL }, 'migrate');
    expect([first.status, first.stdout]).toEqual([0, expect.stringContaining('migration applied')]);
    expect([second.status, second.stdout]).toEqual([
      0,
      expect.not.stringContaining('migration applied'),
    ]);

    await cloud.sql(
      `INSERT INTO migrations (timestamp, name) VALUES (9999999999999, 'Future9999999999999')`,
    );
    const { status, stderr } = boot(cloud.env);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/newer than this release/)]);
  },
);
