import { eventually, refusal, times, useCloud } from '../support/index.js';
import { QueueLoad } from '../support/queue-load.js';
import { bodiesOf, newQueue, openQueue } from '../support/queues.js';

const cloud = useCloud({
  roles: ['api', 'all'],
  docker: false,
  env: { CLOUDYARD_QUEUE_MAX_MB: '2' },
});
let user;
beforeEach(async () => (user = await cloud.newUser()));

const ALL = { max_messages: 10 };
const atOtherApi = (queue) => openQueue(user.with({}, cloud.processes[1].url), queue);
const rowsOf = (store) =>
  cloud.sql(
    `SELECT FROM messages WHERE store = $1 UNION ALL SELECT FROM message_groups WHERE store = $1
     UNION ALL SELECT FROM message_tallies WHERE store = $1`,
    [store],
  );
const storeOf = async ({ id }) =>
  (await cloud.sql('SELECT store FROM queues WHERE id = $1', [id]))[0].store;

test('a queue has the stated defaults, and a setting out of range is refused by name', async () => {
  expect(await user.post('/queues', { name: 'jobs' })).toMatchObject({
    visibility_timeout: 30,
    retention_days: 4,
    max_message_size: 262_144,
    fifo: false,
  });
  expect((await user.try.post('/queues', { name: 'JOBS' })).status).toBe(409);
  const wrong = {
    visibility_timeout: 43_201,
    retention_days: 0,
    max_message_size: 262_145,
    delay_seconds: 901,
    wait_seconds: 21,
    max_receive_count: 3,
  };
  for (const [field, value] of Object.entries(wrong)) {
    const response = await user.try.patch('/queues/jobs', { [field]: value });
    expect(refusal(response)).toMatchObject({
      status: 400,
      message: expect.stringContaining(field),
    });
  }
});

test('bodies and attributes come back exactly as sent, in any script', async () => {
  const queue = await newQueue(user);
  const bodies = [
    ...[
      ' \r\n\t',
      '\uFEFFЖ漢字 عربى 👩‍👩‍👧',
      'e\u0301 ≠ \u00e9',
      `'); DROP TABLE messages; -- \\u0000 "$1`,
    ],
    ...['😀'.repeat(65_000), '"\\'.repeat(130_000)],
  ];
  const attributes = { a: ' ü ', n: 1.5, blob: { type: 'Binary.png', value: 'AAEC/w==' } };
  for (const body of bodies) await queue.send(body, { attributes });
  const received = await queue.receive({ max_messages: 99 });
  expect(bodiesOf(received)).toEqual(bodies);
  expect(received[0]).toMatchObject({ attributes, received_count: 1, queue_id: queue.id });
});

test('a bad message is refused alone in its batch, with the reason', async () => {
  const queue = await newQueue(user, { max_message_size: 1024 });
  const entries = [
    [{ body: 'first' }],
    [{ body: '' }, /body must not be empty/],
    [{ body: 'ü'.repeat(513) }, /1026 bytes.*limit of 1024/],
    [{ body: 'a\0b' }, /U\+0000/],
    [{ body: 'a\ud800' }, /U\+D800/],
    [{ body: { order: 1 } }, /must be a string/],
    [{ body: 'x', delay_seconds: 901 }, /delay_seconds must be/],
    [{ body: 'x', attributes: { 'a b': 'c' } }, /"a b", whose name/],
    [{ body: 'x', group_id: '\ud800' }, /group_id must be/],
    [{ body: 'last' }],
  ];
  const messages = entries.map(([entry]) => entry);
  const results = await user.post(`${queue.path}/messages/batch`, { messages });
  expect(results).toMatchObject(
    entries.map(([, why]) =>
      why ? { status: 400, error: { message: expect.stringMatching(why) } } : { status: 201 },
    ),
  );
  expect(bodiesOf(await queue.receive(ALL))).toEqual(['first', 'last']);
  const eleven = { messages: [...messages, { body: 'x' }] };
  expect((await user.try.post(`${queue.path}/messages/batch`, eleven)).status).toBe(400);
});

test('a message comes again after its timeout, and the stale handle then does nothing', async () => {
  const queue = await newQueue(user, { visibility_timeout: 1 });
  await queue.send('once');
  const [first] = await queue.receive();
  expect(await queue.receive()).toEqual([]);
  const [second] = await atOtherApi(queue).receive({ wait_seconds: 10, visibility_timeout: 60 });
  expect(second).toMatchObject({ id: first.id, received_count: 2 });

  expect((await user.try.delete(queue.pathOf(first))).status).toBe(409);
  await expect(queue.hide(first, 0)).rejects.toThrow(/409.*stale/);
  await expect(queue.delete({ receipt_handle: 'nonsense' })).rejects.toThrow(/400/);
  await expect(queue.hide(second, 43_200)).rejects.toThrow(/400.*43200 seconds/);
  expect(await queue.depth()).toMatchObject({ visible: 0, in_flight: 1 });

  await queue.hide(second, 0);
  const [third] = await queue.receive();
  await queue.delete(third);
  await queue.delete(third);
  expect(await queue.depth()).toMatchObject({ visible: 0, in_flight: 0, bytes: 0 });
});

test('concurrent receivers at two processes each get their own messages, and all are got', async () => {
  const queue = await newQueue(user);
  const apis = [queue, atOtherApi(queue)];
  await times(120, (n) => apis[n % 2].send(`m${n}`));
  const hands = await times(40, (n) => apis[n % 2].receive({ max_messages: 1 + (n % 7) }));
  const got = bodiesOf([...hands.flat(), ...(await queue.receive(ALL))]);
  expect(got.sort()).toEqual(Array.from({ length: 120 }, (_, n) => `m${n}`).sort());
});

test('waiting receivers hold no connection, and a send at another process reaches them', async () => {
  const queue = await newQueue(user);
  const waiting = times(50, () => queue.receive({ wait_seconds: 20 }));
  expect(await queue.receive({ wait_seconds: 1 })).toEqual([]);
  const busy = `SELECT FROM pg_stat_activity WHERE application_name = 'cloudyard messages' AND state <> 'idle'`;
  await eventually(async () => (await cloud.sql(busy)).length === 0);
  await times(50, (n) => atOtherApi(queue).send(`m${n}`));
  expect(new Set(bodiesOf((await waiting).flat())).size).toBe(50);
});

test('nothing is taken for a receiver that has hung up, or that asks with HEAD', async () => {
  const queue = await newQueue(user);
  const url = `${user.url}${queue.path}/messages?wait_seconds=20`;
  const { headers } = user;
  await expect(fetch(url, { headers, signal: AbortSignal.timeout(300) })).rejects.toThrow();
  await queue.send('kept');
  await fetch(url, { headers, method: 'HEAD' });
  expect(await queue.receive()).toMatchObject([{ body: 'kept', received_count: 1 }]);
});

test('the depth tells visible, in flight and delayed apart, and a delay runs out', async () => {
  const queue = await newQueue(user, { delay_seconds: 900 });
  await queue.send('much later');
  await queue.send('soon', { delay_seconds: 2 });
  await times(3, () => queue.send('now', { delay_seconds: 0 }));
  await queue.receive();
  expect(await queue.depth()).toMatchObject({ visible: 2, in_flight: 1, delayed: 2, bytes: 23 });
  await queue.receive(ALL);
  expect(bodiesOf(await queue.receive({ wait_seconds: 10 }))).toEqual(['soon']);
  expect((await queue.depth()).oldest_age_seconds).toBeGreaterThanOrEqual(2);

  // The tallies of sessions that have ended are added up, and the sum stays.
  await cloud.sql('UPDATE message_tallies SET session = -session WHERE session > 0');
  await eventually(
    async () => !(await cloud.sql('SELECT FROM message_tallies WHERE session < 0')).length,
  );
  expect(await queue.depth()).toMatchObject({ visible: 0, in_flight: 4, delayed: 1 });
});

test('a message past its retention is never received, and is deleted unasked', async () => {
  const queues = [await newQueue(user), await newQueue(user, { name: 'idle' })];
  for (const queue of queues) for (const body of ['old', 'new']) await queue.send(body);
  await cloud.sql(
    `UPDATE messages SET enqueued_at = now() - interval '97 hours' WHERE body = 'old'`,
  );
  expect(bodiesOf(await queues[0].receive())).toEqual(['new']);
  await eventually(async () => expect(await queues[1].depth()).toMatchObject({ visible: 1 }));
});

test('a purge and a delete take effect at once, and leave no row behind', async () => {
  const queue = await newQueue(user, { fifo: true, content_based_deduplication: true });
  await times(5, (n) => queue.send(`m${n}`, { group_id: `g${n}` }));
  const stores = [await storeOf(queue)];
  await user.post(`${queue.path}/purge`);
  await atOtherApi(queue).send('after', { group_id: 'g1' });
  expect(bodiesOf(await queue.receive(ALL))).toEqual(['after']);

  stores.push(await storeOf(queue));
  const waiting = user.try.get(`${queue.path}/messages?wait_seconds=20`);
  await user.delete(queue.path);
  expect((await waiting).status).toBe(404);
  for (const store of stores) await eventually(async () => (await rowsOf(store)).length === 0);
});

test('a full queue refuses sends until there is room', async () => {
  const queue = await newQueue(user);
  await times(8, () => queue.send('x'.repeat(262_144)));
  await expect(queue.send('more')).rejects.toThrow(/429.*limit of 2 MiB/);
  await queue.delete((await queue.receive())[0]);
  await queue.send('more');
});

test('a send that is repeated with an Idempotency-Key is stored once', async () => {
  const queue = await newQueue(user);
  const key = { 'Idempotency-Key': 'order-17' };
  const sent = await times(4, () => user.post(`${queue.path}/messages`, { body: 'once' }, key));
  expect(new Set(sent.map(({ id }) => id)).size).toBe(1);
  expect(bodiesOf(await queue.receive(ALL))).toEqual(['once']);
});

test('a FIFO group is served in order and to one receiver, and holds up no other', async () => {
  const queue = await newQueue(user, { name: 'orders.fifo', content_based_deduplication: true });
  for (const body of ['a1', 'b1', 'a2', 'a3', 'b2']) await queue.send(body, { group_id: body[0] });
  const [a1, a2] = await queue.receive({ max_messages: 2 });
  expect(bodiesOf([a1, a2])).toEqual(['a1', 'a2']);
  expect(bodiesOf(await atOtherApi(queue).receive(ALL))).toEqual(['b1', 'b2']);

  await queue.hide(a1, 0);
  expect(await queue.receive(ALL)).toEqual([]);
  await queue.hide(a2, 0);
  const [again] = await queue.receive();
  expect(again.body).toBe('a1');
  const next = atOtherApi(queue).receive({ ...ALL, wait_seconds: 20 });
  await queue.delete(again);
  expect(bodiesOf(await next)).toEqual(['a2', 'a3']);
});

test('a FIFO queue takes a message once in five minutes, also after it is deleted', async () => {
  const queue = await newQueue(user, { fifo: true });
  await expect(queue.send('x', { group_id: 'g' })).rejects.toThrow(/deduplication_id is required/);
  await expect(queue.send('x', { deduplication_id: 'd' })).rejects.toThrow(/group_id is required/);
  const same = { group_id: 'g', deduplication_id: 'd' };
  const sent = await times(6, (n) => (n % 2 ? queue : atOtherApi(queue)).send('x', same));
  const [message, ...others] = await queue.receive(ALL);
  expect([others, ...new Set(sent.map(({ id }) => id))]).toEqual([[], message.id]);
  await queue.delete(message);
  await queue.send('x', same);
  expect(await queue.receive()).toEqual([]);

  await cloud.sql(
    `UPDATE message_deduplications SET expires_at = expires_at - interval '5 minutes'`,
  );
  await queue.send('anew', same);
  expect(bodiesOf(await queue.receive())).toEqual(['anew']);
});

test.each([false, true])(
  'dead letters go aside, and a redrive brings them back (fifo: %s)',
  async (fifo) => {
    const kind = { fifo, content_based_deduplication: fifo };
    const dead = await newQueue(user, { name: 'dead', ...kind });
    const queue = await newQueue(user, {
      dead_letter_queue_id: 'dead',
      max_receive_count: 2,
      ...kind,
    });
    for (const body of ['bad1', 'bad2']) await queue.send(body, { group_id: 'g' });
    for (let receives = 0; receives < 2; receives++) {
      expect(await queue.receive({ ...ALL, visibility_timeout: 0 })).toHaveLength(2);
    }
    await queue.send('good', { group_id: 'g' });
    const [good] = await queue.receive();
    await queue.delete(good);
    expect(good.body).toBe('good');
    expect(await queue.receive()).toEqual([]);
    expect(await dead.receive({ ...ALL, visibility_timeout: 0 })).toMatchObject([
      { body: 'bad1', source_queue_id: queue.id },
      { body: 'bad2' },
    ]);

    const redrive = await user.post(`${dead.path}/redrives`);
    expect(redrive).toMatchObject({ status: 'COMPLETED', total: 2, moved: 2 });
    expect(await queue.receive(ALL)).toMatchObject([
      { body: 'bad1', received_count: 1 },
      { body: 'bad2' },
    ]);
    expect(await dead.depth()).toMatchObject({ visible: 0, in_flight: 0 });
  },
);

test('a redrive leaves what has nowhere to go, and says so', async () => {
  const dead = await newQueue(user, { name: 'dead' });
  const queue = await newQueue(user, { dead_letter_queue_id: dead.id });
  await dead.send('stray');
  expect(await user.post(`${dead.path}/redrives`)).toMatchObject({
    status: 'FAILED',
    moved: 0,
    status_reason: expect.stringContaining('no queue to go to'),
  });
  await user.post(`${dead.path}/redrives`, { destination_queue_id: 'jobs' });
  expect(bodiesOf(await queue.receive())).toEqual(['stray']);
});

test('a crowd of exhausted messages hides no good one', async () => {
  const dead = await newQueue(user, { name: 'dead' });
  const queue = await newQueue(user, { dead_letter_queue_id: dead.id, max_receive_count: 1 });
  const messages = Array(10).fill({ body: 'exhausted' });
  await times(25, () => user.post(`${queue.path}/messages/batch`, { messages }));
  await cloud.sql(`UPDATE messages SET received_count = 1 WHERE body = 'exhausted'`);
  await queue.send('good');
  expect(bodiesOf(await queue.receive())).toEqual(['good']);
  expect(await dead.depth()).toMatchObject({ visible: 250 });
});

test('a redrive takes nothing of a FIFO group past a message that it has left', async () => {
  const from = await newQueue(user, { name: 'from.fifo', content_based_deduplication: true });
  const to = await newQueue(user, { name: 'to.fifo' });
  for (const body of ['b1', 'a1', 'a2']) await from.send(body, { group_id: body[0] });
  const [b1, a1] = [...(await from.receive()), ...(await from.receive())];
  await from.hide(b1, 0);
  const order = { destination_queue_id: to.id, max_per_second: 2 };
  const redriving = user.post(`${from.path}/redrives`, order);
  expect(bodiesOf(await to.receive({ wait_seconds: 10 }))).toEqual(['b1']);
  await from.hide(a1, 0);
  expect(await redriving).toMatchObject({ moved: 1, status_reason: expect.stringMatching(/^2 /) });
  expect(bodiesOf(await from.receive(ALL))).toEqual(['a1', 'a2']);
});

test('nothing is lost, held twice or reordered when Postgres and an api crash', async () => {
  const apis = () => cloud.processes.filter(({ isAlive }) => isAlive).map(({ url }) => url);
  const shapes = [false, true].map((fifo) => ({ fifo, count: 800, paceMs: 100 }));
  const loads = await Promise.all(shapes.map((shape) => QueueLoad.start(user, apis, shape)));
  const running = Promise.all(loads.map((load) => load.run()));
  await eventually(() => loads.every(({ deleted }) => deleted.size > 0));
  await Promise.all([cloud.api.kill(), cloud.crashPostgres()]);
  const unharmed = { acknowledged: 800, lost: 0, violations: [] };
  expect(await running).toMatchObject([unharmed, unharmed]);
});
