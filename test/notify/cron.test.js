import { newJob, runsOf, tick } from '../support/cron.js';
import { hold, redirect, reply, useEndpoint } from '../support/endpoint.js';
import { eventually, refusal, times, useCloud } from '../support/index.js';

const cloud = useCloud({
  docker: false,
  env: { CLOUDYARD_OUTBOUND_ALLOW: '127.0.0.1', CLOUDYARD_LOG_LEVEL: 'debug' },
});
const endpoint = useEndpoint();
const barred = useEndpoint('127.0.0.2');
let user;
beforeAll(async () => (user = await cloud.newUser()));

test('a tick sends the request, records the run and sets the next time', async () => {
  const target = endpoint.route(reply(201, 'made'));
  const payload = ' {"kind": "sales"}\n';
  const job = await newJob(user, target, { target_method: ' put ', target_payload: payload });
  expect(job).toMatchObject({ status: 'ACTIVE', timezone: 'UTC', last_run_at: null });
  await tick(cloud, job);

  const [run] = await runsOf(user, job, 1);
  expect(run).toMatchObject({ status: 'SUCCESS', status_code: 201, response: 'made' });
  const headers = {
    'content-type': 'application/json',
    'cloudyard-job-id': job.id,
    'cloudyard-run-id': run.id,
    'cloudyard-scheduled-at': run.scheduled_at,
  };
  expect(target.requests).toMatchObject([{ method: 'PUT', body: payload, headers }]);
  expect(await user.get(`/cron/jobs/${job.name}`)).toEqual({ ...job, last_run_at: run.started_at });
});

test('a run that fails says why, is not tried again, and leaves its URL out of logs and history', async () => {
  const inner = barred.route();
  const targets = [reply(500, 'broken'), hold, redirect(302, inner.url)].map((answer) =>
    endpoint.route(answer),
  );
  const jobs = await Promise.all(
    [...targets, inner].map(({ url }) =>
      newJob(user, { url: `${url}?token=hush-hush` }, { timeout_seconds: 1 }),
    ),
  );
  await tick(cloud, jobs);

  const refused = expect.stringContaining('CLOUDYARD_OUTBOUND_ALLOW');
  const runs = (await Promise.all(jobs.map((job) => runsOf(user, job, 1)))).flat();
  expect(runs.map((run) => [run.status, run.status_code, run.response])).toEqual([
    ['FAILED', 500, 'broken'],
    ['FAILED', 0, 'The target did not answer within 1 s.'],
    ['FAILED', 0, refused],
    ['FAILED', 0, refused],
  ]);
  await Promise.all(jobs.map(({ id }) => cloud.idle(id)));
  expect([...targets, inner].map(({ requests }) => requests.length)).toEqual([1, 1, 1, 0]);
  const told = [cloud.api.output, await user.get('/audit'), await user.get('/events')];
  expect(JSON.stringify(told)).not.toContain('hush-hush');
});

test('a year of missed ticks is made up for by one run', async () => {
  const target = endpoint.route();
  const schedule = `0 ${(new Date().getUTCHours() + 12) % 24} * * *`;
  const job = await newJob(user, target, { schedule });
  await tick(cloud, job, '1 year');
  await runsOf(user, job, 1);
  expect((await user.get(`/cron/jobs/${job.id}`)).next_run_at).toBe(job.next_run_at);
  expect(target.requests).toHaveLength(1);
});

test('a tick during a run is skipped, and twenty slow targets hold up no other job', async () => {
  const slow = endpoint.route(hold);
  const quick = endpoint.route();
  const jobs = await times(20, () => newJob(user, slow, { timeout_seconds: 300 }));
  const [job] = jobs;
  const other = await newJob(user, quick);
  await tick(cloud, jobs);
  await slow.received(20);
  expect((await user.get(`/cron/jobs/${job.id}`)).claimed_until).not.toBeNull();

  await tick(cloud, [job, other]);
  expect(await runsOf(user, other, 1)).toMatchObject([{ status: 'SUCCESS' }]);
  expect(await runsOf(user, job, 1)).toMatchObject([{ status: 'SKIPPED' }]);

  for (const { response } of slow.requests) response.end();
  const [first, skipped] = await runsOf(user, job, 2);
  expect([first.status, skipped.response]).toEqual(['SUCCESS', `Run ${first.id} had not ended.`]);
  await cloud.idle(job.id);
  expect(slow.requests).toHaveLength(20);
});

test('a paused job has no next time, even when it is changed, and resumes from now', async () => {
  const path = `/cron/jobs/${(await newJob(user, endpoint.route())).id}`;
  await user.post(`${path}/pause`);
  const paused = await user.put(path, { schedule: '0 12 29 2 *' });
  expect(paused).toMatchObject({ status: 'PAUSED', next_run_at: null });
  await user.post(`${path}/resume`);
  const next_run_at = expect.stringMatching(/-02-29T12:00/);
  expect(await user.get(path)).toMatchObject({ status: 'ACTIVE', next_run_at });
});

test('a change keeps what is left out or empty, and a password that was shown masked', async () => {
  const target = endpoint.route();
  const url = target.url.replace('//', '//me:pw@');
  const job = await newJob(user, { url }, { target_payload: 'kept' });
  const path = `/cron/jobs/${job.id}`;
  expect(job.target_url).toBe(url.replace(':pw@', ':***@'));

  const sent = {
    target_url: `${job.target_url}?edited`,
    name: '',
    target_payload: '',
    timezone: 'asia/tokyo ',
  };
  expect(await user.put(path, { ...sent, schedule: ' 0  9 29\t2 *' })).toMatchObject({
    name: job.name,
    schedule: '0 9 29 2 *',
    timezone: 'Asia/Tokyo',
    version: 2,
    next_run_at: job.next_run_at,
  });
  expect((await user.try.put(path, {}, { 'If-Match': '1' })).status).toBe(412);
  await tick(cloud, job);
  const headers = { authorization: `Basic ${btoa('me:pw')}` };
  expect(await target.received(1)).toMatchObject([{ body: 'kept', headers }]);
  expect((await user.put(path, { clear_payload: true })).target_payload).toBe('');
});

test('a job that is deleted during a run leaves nothing behind', async () => {
  const target = endpoint.route(hold);
  const job = await newJob(user, target);
  await tick(cloud, job);
  const [{ response }] = await target.received(1);
  await user.delete(`/cron/jobs/${job.id}`);
  response.end();
  const left = `SELECT 1 FROM job_executions WHERE resource_id = $1
                UNION SELECT 1 FROM cron_runs WHERE job_id = $1`;
  await eventually(async () => expect(await cloud.sql(left, [job.id])).toEqual([]));
  expect((await user.try.get(`/cron/jobs/${job.id}`)).status).toBe(404);
});

test.each([
  ['schedule', '* * * * * *'],
  ['timezone', 'Mars/Olympus'],
  ['target_url', 'ftp://files.example'],
  ['target_method', 'CONNECT'],
  ['timeout_seconds', 301],
])('a %s of %s is refused by name', async (field, value) => {
  const good = { name: 'wrong', schedule: '@DAILY', target_url: endpoint.url };
  const { status, details } = refusal(
    await user.try.post('/cron/jobs', { ...good, [field]: value }),
  );
  expect([status, Object.keys(details.fields)]).toEqual([400, [field]]);
});

test('a tenant has at most 100 jobs, however many it asks for at once', async () => {
  const eager = await cloud.newUser();
  const target = endpoint.route();
  await cloud.sql(
    `INSERT INTO cron_jobs (tenant_id, user_id, name, schedule, timezone, target_url, target_method,
                            target_payload, timeout_seconds, status, version)
     SELECT $1, $2, n, '@daily', 'UTC', $3, 'GET', '', 1, 'PAUSED', 1 FROM generate_series(1, 98) n`,
    [eager.tenantId, eager.userId, target.url],
  );
  const outcomes = await times(5, () => newJob(eager, target).catch(({ message }) => message));
  expect(outcomes.filter((outcome) => !outcome.id)).toEqual(
    Array(3).fill(expect.stringMatching(/429.*The limit of 100 cron jobs/)),
  );
});
