import { alertsOf, newFlakyJob, newWebhook, QUICK_ALERTS } from '../support/alerts.js';
import { Terminal } from '../support/command.js';
import { newJob, runsOf, tick } from '../support/cron.js';
import { reply, useEndpoint } from '../support/endpoint.js';
import { eventually, longTest, refusal, useCloud } from '../support/index.js';
import { Mailbox } from '../support/mail.js';
import { expectNowhere } from '../support/stored.js';
import { newQueue, newTopic, receive, subscribe } from '../support/topics.js';

const mailbox = await new Mailbox().start();
afterAll(() => mailbox.stop());
const cloud = useCloud({
  roles: ['api', 'worker'],
  docker: false,
  env: { ...QUICK_ALERTS, CLOUDYARD_SMTP_URL: mailbox.url, CLOUDYARD_LOG_LEVEL: 'debug' },
});
const endpoint = useEndpoint();
const barred = useEndpoint('127.0.0.2');
let user;
beforeEach(async () => (user = await cloud.newUser()));

test('an alert and its end reach a webhook, an address and a topic once, with names as plain text', async () => {
  const webhook = await newWebhook(user, endpoint);
  const [topic, queue] = [await newTopic(user), await newQueue(user)];
  await subscribe(user, topic, queue, { filter_policy: { rule: ['job_failed'] } });
  const cli = new Terminal(user);
  await cli.run(`alert-channel create feed --topic ${topic.name}`);
  await user.post('/alerts/channels', { name: 'pager', email: 'pager@example.com' });

  const name = '`<!channel> @all [a](http://b) =?utf-8?q?x?=';
  const job = await newFlakyJob(cloud, user, endpoint, { name });
  await job.fail();
  await webhook.told(['opened']);
  expect(await cli.run('alert list')).toMatch(/open +warning +job_failed +cron job .*answered 500/);
  await job.fail();
  await job.succeed();
  const [opened] = await webhook.told(['opened', 'resolved']);
  await alertsOf(user, [{ status: 'resolved', resource_id: job.id, id: opened.alert.id }]);

  expect(opened.text).toContain("`'&lt;!channel&gt; @\u200Ball [a](http://b) =?utf-8?q?x?=`");
  await eventually(() => expect(mailbox.of('pager@example.com')).toHaveLength(2));
  const [first, second] = mailbox.of('pager@example.com');
  expect(first.subject).toMatch(/^\[Cloudyard] Warning: cron job .* = \?utf-8\?q\?x\?=/);
  expect(second.subject).toMatch(/^\[Cloudyard] Resolved: /);
  const published = [];
  await eventually(async () => published.push(...(await receive(user, queue))) === 2);
  expect(published.map(({ body }) => JSON.parse(body).event).sort()).toEqual([
    'opened',
    'resolved',
  ]);
  expect(await (await cloud.newUser()).get('/alerts')).toEqual([]);
});

test('a dead webhook is refused with the reason, and a URL is kept secret', async () => {
  const create = (url, more) => user.try.post('/alerts/channels', { name: 'chat', url, ...more });
  const dead = endpoint.route(reply(404, 'no such hook: T0-s3cret'));
  const url = `${dead.url}/T0-s3cret`;
  const refused = await create(url);
  expect(refusal(refused)).toMatchObject({
    status: 400,
    message: expect.stringMatching(/answered 404/),
  });
  const inside = barred.route();
  expect((await create(inside.url)).status).toBe(400);
  expect(inside.requests).toEqual([]);
  expect(await user.get('/alerts/channels')).toMatchObject([{ name: 'admins', built_in: true }]);

  const made = await create(url, { verify: false });
  const tested = await user.try.post('/alerts/channels/chat/test');
  expect(refusal(tested)).toMatchObject({
    status: 409,
    message: expect.stringMatching(/answered 404/),
  });
  dead.answer = reply(200);
  await user.post('/alerts/channels/chat/test');
  const channel = await user.get('/alerts/channels/chat');
  expect(channel).toMatchObject({
    target: endpoint.url,
    last_failure: 'The webhook answered 404.',
  });
  expect(channel.last_sent_at > channel.last_failure_at).toBe(true);
  await expectNowhere(cloud, 'T0-s3cret', [refused.text, made.text, tested.text, channel]);
});

test('a rule that is turned off ends its alerts without a message, until it is turned on', async () => {
  const webhook = await newWebhook(user, endpoint);
  await (await newFlakyJob(cloud, user, endpoint)).fail();
  await webhook.told(['opened']);
  await new Terminal(user).run('alert disable-rule job_failed');
  await alertsOf(user, [{ status: 'silenced' }]);
  expect(await user.get('/alerts/rules')).toContainEqual(
    expect.objectContaining({ name: 'job_failed', enabled: false }),
  );
  await user.post('/alerts/rules/enable', { name: 'job_failed' });
  await webhook.told(['opened', 'opened']);
});

longTest(
  'a webhook that was down gets an alert before its end, and what was given up is redriven',
  async () => {
    const webhook = await newWebhook(user, endpoint);
    webhook.route.answer = reply(503);
    const job = await newFlakyJob(cloud, user, endpoint);
    await job.fail();
    await alertsOf(user, [{ status: 'open' }]);
    await job.succeed();
    await alertsOf(user, [{ status: 'resolved' }]);
    expect(await user.get(webhook.path)).toMatchObject({
      pending_count: 2,
      last_failure: 'The webhook answered 503.',
    });
    webhook.route.answer = reply(200);
    await eventually(async () => (await user.get(webhook.path)).pending_count === 0);
    const events = webhook.messages().map(({ event }) => event);
    expect(events.indexOf('resolved')).toBe(events.length - 1);

    await cloud.sql('UPDATE subscriptions SET max_attempts = 1 WHERE endpoint = $1', [webhook.id]);
    webhook.route.answer = reply(503);
    await job.fail();
    await eventually(async () => (await user.get(webhook.path)).failed_count === 1);
    webhook.route.answer = reply(200);
    await user.post(`${webhook.path}/redrive`);
    await webhook.told([...events, 'opened', 'opened']);
  },
);

longTest('a cron job whose runs were missed raises an alert', async () => {
  const job = await newJob(user, endpoint.route(), { schedule: '0 3 * * *' });
  await tick(cloud, job, '3 days');
  await runsOf(user, job, 1);
  await alertsOf(user, [{ rule: 'job_failed', reason: expect.stringMatching(/were missed/) }]);
});

longTest('leaders that are killed neither repeat an alert nor lose its end', async () => {
  const webhook = await newWebhook(user, endpoint);
  const replaceLeader = async () => {
    await Promise.all(cloud.workers.map((worker) => worker.kill()));
    await cloud.spawn('worker');
  };
  const delivered = () =>
    eventually(async () => (await user.get(webhook.path)).pending_count === 0);
  const job = await newFlakyJob(cloud, user, endpoint);
  await job.fail();
  await replaceLeader();
  await webhook.told(['opened']);
  await delivered();
  await replaceLeader();
  await job.fail();
  await job.succeed();
  await replaceLeader();
  await webhook.told(['opened', 'resolved']);
  await alertsOf(user, [{ status: 'resolved' }]);
});

test('a tenant with alerts and channels can be deleted, and leaves none of them', async () => {
  const { id } = await user.post('/tenants', { name: 'Short-lived' });
  const owner = user.with({ 'X-Tenant-ID': id });
  const webhook = await newWebhook(owner, endpoint);
  const job = await newFlakyJob(cloud, owner, endpoint);
  await job.fail();
  await webhook.told(['opened']);
  await owner.delete(`/cron/jobs/${job.id}`);
  await user.delete(`/tenants/${id}`);
  const left = 'SELECT FROM subscriptions WHERE endpoint = ANY($1)';
  expect(await cloud.sql(left, [[id, webhook.id]])).toEqual([]);
});
