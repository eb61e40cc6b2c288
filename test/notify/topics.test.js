import { Webhook } from 'standardwebhooks';
import { hold, redirect, reply, useEndpoint } from '../support/endpoint.js';
import { eventually, refusal, times, useCloud } from '../support/index.js';
import { expectNowhere } from '../support/stored.js';
import {
  deliveriesOf,
  newQueue,
  newTopic,
  publish,
  receive,
  subscribe,
} from '../support/topics.js';

const cloud = useCloud({
  docker: false,
  env: {
    CLOUDYARD_OUTBOUND_ALLOW: '127.0.0.1',
    CLOUDYARD_LOG_LEVEL: 'debug',
    CLOUDYARD_QUEUE_MAX_MB: '1',
  },
});
const endpoint = useEndpoint();
const barred = useEndpoint('127.0.0.2');
let user, topic;
beforeAll(async () => (user = await cloud.newUser()));
beforeEach(async () => (topic = await newTopic(user)));

const bodiesOf = (messages) => messages.map(({ body }) => body);
const redrive = ({ id }) => user.post(`/notify/subscriptions/${id}/redrive`);

describe('a publish', () => {
  test('reaches a queue as it is answered and a webhook signed, once for each key', async () => {
    const queue = await newQueue(user);
    const hook = endpoint.route();
    await subscribe(user, topic, { id: queue.name }, { protocol: ' Queue ' });
    const subscription = await subscribe(user, topic, hook);
    const body = ' {"naïve": "🦆"}\r\n';
    const attributes = { region: 'eu', size: 2 };
    const answers = await times(3, () =>
      publish(user, topic, body, { attributes }, { 'Idempotency-Key': 'order-17' }),
    );
    expect(answers).toEqual(Array(3).fill({ ...answers[0], matched: 2, failed: 0 }));
    expect(await receive(user, queue)).toMatchObject([{ body, attributes }]);

    const [delivery] = await deliveriesOf(user, subscription, 'DELIVERED');
    expect(delivery.attempt_log).toMatchObject([{ status_code: 200, response: 'ok' }]);
    expect(hook.requests).toMatchObject([
      { body, headers: { 'webhook-id': answers[0].message_id } },
    ]);
    const [{ headers }] = hook.requests;
    const verifier = new Webhook(subscription.signing_secret);
    expect(verifier.verify(body, headers)).toEqual({ naïve: '🦆' });
    expect(() => verifier.verify(body.trim(), headers)).toThrow(/signature/);
    const shown = await user.get(`/notify/topics/${topic.name}/subscriptions`);
    await expectNowhere(cloud, subscription.signing_secret.slice('whsec_'.length), shown);
  });

  test('reaches only the subscriptions whose filters it matches', async () => {
    const queue = await newQueue(user);
    const hook = endpoint.route();
    await subscribe(user, topic, queue, { filter_policy: { region: 'eu' } });
    const large = await subscribe(user, topic, hook, {
      filter_policy: { size: [{ numeric: ['>', 9] }] },
    });
    await publish(user, topic, 'small', { attributes: { region: 'eu', size: 1 } });
    await publish(user, topic, 'large', { attributes: { region: 'us', size: 10 } });
    expect((await publish(user, topic, 'plain')).matched).toBe(0);
    await deliveriesOf(user, large, 'DELIVERED');
    expect([await receive(user, queue), hook.requests].map(bodiesOf)).toEqual([
      ['small'],
      ['large'],
    ]);
  });

  test('from many senders at once arrives once each, also as subscriptions come and go', async () => {
    const hook = endpoint.route();
    const subscription = await subscribe(user, topic, hook);
    const bodies = await times(30, (n) => `${n}`.padEnd(n % 20 ? 2 : 256 * 1024, '.'));
    const churn = async () => {
      const { id } = await subscribe(user, topic, endpoint.route());
      await user.delete(`/notify/subscriptions/${id}`);
    };
    await Promise.all([times(2, churn), ...bodies.map((body) => publish(user, topic, body))]);
    await deliveriesOf(user, subscription, ...bodies.map(() => 'DELIVERED'));
    expect(bodiesOf(hook.requests).sort()).toEqual(bodies.sort());
  });

  test.each([
    ['message', { message: '' }],
    ['message', { message: 'é'.repeat(131_073) }],
    ['attributes', { attributes: { 'two words': 'x' } }],
    ['group_id', { group_id: 'two words' }],
  ])('with a wrong %s is refused by name', async (field, fields) => {
    const sent = { message: 'x', ...fields };
    const { status, details } = refusal(
      await user.try.post(`/notify/topics/${topic.id}/publish`, sent),
    );
    expect([status, Object.keys(details.fields)]).toEqual([400, [field]]);
  });
});

describe('a webhook', () => {
  test('that fails is tried again under the same id, and each attempt is logged', async () => {
    const hook = endpoint.route((response, n) =>
      (n === 1 ? reply(503, 'busy') : reply(204))(response),
    );
    const subscription = await subscribe(user, topic, hook);
    const { message_id } = await publish(user, topic, 'again');
    const [delivery] = await deliveriesOf(user, subscription, 'DELIVERED');
    expect(delivery).toMatchObject({
      attempts: 2,
      attempt_log: [{ status_code: 503, response: 'busy' }, { status_code: 204 }],
    });
    expect(hook.requests.map(({ headers }) => headers['webhook-id'])).toEqual([
      message_id,
      message_id,
    ]);
  });

  test('that keeps failing leaves the message in the dead-letter queue', async () => {
    const dead = await newQueue(user);
    const elsewhere = endpoint.route();
    const hook = endpoint.route(redirect(307, elsewhere.url));
    const settings = { max_attempts: 2, dead_letter_queue_id: dead.name };
    const subscription = await subscribe(user, topic, hook, settings);
    await publish(user, topic, 'lost', { attributes: { region: 'eu' } });
    const [delivery] = await deliveriesOf(user, subscription, 'DEAD_LETTERED');
    expect(delivery.status_reason).toBe('Gave up at attempt 2. The target answered 307.');
    expect(await receive(user, dead)).toMatchObject([
      { body: 'lost', attributes: { region: 'eu' } },
    ]);
    expect([hook.requests.length, elsewhere.requests.length]).toEqual([2, 0]);
  });

  test('keeps a failed message through housekeeping, until a redrive delivers it', async () => {
    const hook = endpoint.route((response, n) => reply(n === 2 ? 500 : 200)(response));
    const subscription = await subscribe(user, topic, hook, { max_attempts: 1 });
    const first = await publish(user, topic, 'first');
    await hook.received(1);
    await publish(user, topic, 'second');
    await deliveriesOf(user, subscription, 'DELIVERED', 'FAILED');
    await cloud.sql(`UPDATE schedules SET next_at = now() WHERE kind = 'housekeeping'`);
    const stored = 'SELECT 1 FROM topic_messages WHERE id = $1';
    await eventually(async () => expect(await cloud.sql(stored, [first.message_id])).toEqual([]));

    const [{ id }] = await user.get(
      `/notify/subscriptions/${subscription.id}/deliveries?status=failed`,
    );
    const viewer = await cloud.newMember(user, 'viewer');
    expect((await user.get(`/notify/deliveries/${id}`)).message).toBe('second');
    expect(await viewer.get(`/notify/deliveries/${id}`)).not.toHaveProperty('message');
    expect((await redrive(subscription)).count).toBe(1);
    await deliveriesOf(user, subscription, 'DELIVERED', 'DELIVERED');
    expect(bodiesOf(hook.requests)).toEqual(['first', 'second', 'second']);
  });

  test('at a closed address is not called, and its URL is in no log and no history', async () => {
    const inner = barred.route();
    const url = `${inner.url}?token=hush-hush`;
    const subscription = await subscribe(user, topic, { url }, { max_attempts: 1 });
    await publish(user, topic, 'x');
    const [{ status_reason }] = await deliveriesOf(user, subscription, 'FAILED');
    expect([status_reason, inner.requests]).toEqual([
      expect.stringContaining('CLOUDYARD_OUTBOUND_ALLOW'),
      [],
    ]);
    const told = [cloud.api.output, await user.get('/audit'), await user.get('/events')];
    expect(JSON.stringify(told)).not.toContain('hush-hush');
  });

  test('is not held up by thirty that do not answer', async () => {
    const slow = endpoint.route(hold);
    const quick = endpoint.route();
    const ids = await times(
      30,
      async (n) => (await subscribe(user, topic, { url: `${slow.url}?${n}` })).id,
    );
    await publish(user, topic, 'first');
    await slow.received(30);
    await subscribe(user, topic, quick);
    await publish(user, topic, 'second');
    expect(bodiesOf(await quick.received(1))).toEqual(['second']);
    expect(slow.requests.filter(({ response }) => response.closed)).toHaveLength(0);

    const { message } = await user.delete(`/notify/topics/${topic.id}`);
    expect(message).toMatch(/Undelivered messages dropped: 6[01]/);
    for (const { response } of slow.requests) response.end();
    const left = 'SELECT 1 FROM job_executions WHERE resource_id = ANY($1)';
    await eventually(async () => expect(await cloud.sql(left, [ids])).toEqual([]));
  });

  test('with 10,000 deliveries waiting has the next given up, and the publish says so', async () => {
    const { id } = await subscribe(user, topic, endpoint.route());
    await cloud.sql(
      `INSERT INTO deliveries (tenant_id, user_id, subscription_id, message_id, next_attempt_at)
       SELECT $1, $2, $3, gen_random_uuid(), now() + interval '1 hour' FROM generate_series(1, 10000)`,
      [user.tenantId, user.userId, id],
    );
    expect(await publish(user, topic, 'x')).toMatchObject({ matched: 1, failed: 1 });
    expect((await redrive({ id })).count).toBe(0);
    expect(await user.get(`/notify/subscriptions/${id}/deliveries?limit=1`)).toMatchObject([
      { status: 'FAILED', status_reason: expect.stringContaining('limit of 10000') },
    ]);
    expect((await user.delete(`/notify/subscriptions/${id}`)).message).toContain('dropped: 10001');
  });
});

describe('a queue', () => {
  test('that is FIFO gets equal messages each, in order', async () => {
    const queue = await newQueue(user, { fifo: true, content_based_deduplication: true });
    await subscribe(user, topic, queue);
    for (const body of ['a', 'a', 'b']) await publish(user, topic, body);
    await publish(user, topic, 'c', { group_id: 'own' });
    const messages = await receive(user, queue);
    const of = (group) => bodiesOf(messages.filter(({ group_id }) => group_id === group));
    expect([of(topic.id), of('own')]).toEqual([['a', 'a', 'b'], ['c']]);
  });

  test('that is deleted fails its own deliveries only, and keeps their messages', async () => {
    const [doomed, dead, sound] = await times(3, () => newQueue(user));
    const subscription = await subscribe(user, topic, doomed, { dead_letter_queue_id: dead.id });
    await subscribe(user, topic, sound);
    await user.delete(`/queues/${doomed.id}`);
    expect(await publish(user, topic, 'one')).toMatchObject({ matched: 2, failed: 1 });
    expect(bodiesOf(await receive(user, dead))).toEqual(['one']);
    await user.delete(`/queues/${dead.id}`);
    await publish(user, topic, 'two');

    const [, failed] = await deliveriesOf(user, subscription, 'DEAD_LETTERED', 'FAILED');
    expect(failed.status_reason).toMatch(/has been deleted. Nor did the dead-letter queue/);
    expect((await user.get(`/notify/deliveries/${failed.id}`)).message).toBe('two');
    expect(bodiesOf(await receive(user, sound))).toEqual(['one', 'two']);
    const [event] = await user.get('/events');
    expect(event).toMatchObject({
      action: 'SUBSCRIPTION_UNDELIVERED',
      resource_id: subscription.id,
    });
  });

  test('that is full, or takes only smaller messages, fails the delivery until a redrive', async () => {
    const queue = await newQueue(user, { max_message_size: 200_000 });
    const subscription = await subscribe(user, topic, queue);
    await publish(user, topic, 'x'.repeat(200_001));
    await times(6, () => user.post(`/queues/${queue.id}/messages`, { body: 'x'.repeat(200_000) }));
    await publish(user, topic, 'late');
    const log = await deliveriesOf(user, subscription, 'FAILED', 'FAILED');
    expect(log.map(({ status_reason }) => status_reason)).toEqual([
      expect.stringContaining("over this queue's limit of 200000"),
      expect.stringContaining('holds its limit of 1 MiB'),
    ]);
    await user.post(`/queues/${queue.id}/purge`);
    await redrive(subscription);
    await deliveriesOf(user, subscription, 'FAILED', 'DELIVERED');
    expect(bodiesOf(await receive(user, queue))).toEqual(['late']);
  });

  test('can be named only by who may write to it', async () => {
    const queue = await newQueue(user);
    const foreign = await newQueue(await cloud.newUser());
    await user.post('/rbac/roles', { name: 'notifier', permissions: ['notify:create'] });
    const member = await cloud.newMember(user, 'notifier');
    const dead = { dead_letter_queue_id: queue.id };
    await expect(subscribe(member, topic, queue)).rejects.toThrow(/403.*queue:write/);
    await expect(subscribe(member, topic, endpoint.route(), dead)).rejects.toThrow(/403/);
    await expect(subscribe(user, topic, foreign)).rejects.toThrow(/404/);
    await expect(subscribe(user, topic, queue, dead)).rejects.toThrow(/400.*dead_letter_queue_id/);
  });
});

test('an endpoint of the wrong kind, a wrong filter and a second subscription are refused', async () => {
  const hook = endpoint.route();
  const refused = (target, fields) => expect(subscribe(user, topic, target, fields)).rejects;
  await refused({ url: 'ftp://files.example' }).toThrow(/400.*endpoint must be a URL/);
  await refused(hook, { protocol: 'queue' }).toThrow(/400.*needs the protocol webhook/);
  await refused(hook, { filter_policy: { a: [{ near: 1 }] } }).toThrow(/400.*filter_policy has/);
  await subscribe(user, topic, hook);
  await refused(hook).toThrow(/409.*subscribed to the topic already/);
});

test('a topic has at most 100 subscriptions, however many are asked for at once', async () => {
  await cloud.sql(
    `INSERT INTO subscriptions (tenant_id, user_id, topic_id, protocol, endpoint, filter_policy, max_attempts)
     SELECT $1, $2, $3, 'queue', gen_random_uuid(), '{}', 1 FROM generate_series(1, 98)`,
    [user.tenantId, user.userId, topic.id],
  );
  const outcomes = await times(5, () => subscribe(user, topic, endpoint.route()).catch(String));
  expect(outcomes.filter(({ id }) => !id)).toEqual(
    Array(3).fill(expect.stringMatching(/429.*The limit of 100 subscriptions/)),
  );
});
