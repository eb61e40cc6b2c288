// Through the unchanged SDK, which checks the MD5 of every body by itself.
import { randomUUID } from 'node:crypto';
import * as sdk from '@aws-sdk/client-sqs';
import { Consumer } from 'sqs-consumer';
import { eventually, times, useCloud } from '../support/index.js';
import { bodiesOf, openQueue, sqsOf, sqsWith } from '../support/queues.js';

const cloud = useCloud({ docker: false });
let user, sqs;
beforeEach(async () => {
  user = await cloud.newUser();
  sqs = await sqsOf(user);
});

const make = async (QueueName = 'jobs', Attributes = undefined) => ({
  QueueUrl: (await sqs.createQueue({ QueueName, Attributes })).QueueUrl,
});
const attributesOf = async (queue) =>
  (await sqs.getQueueAttributes({ ...queue, AttributeNames: ['All'] })).Attributes;
const receive = async (queue, more) =>
  (await sqs.receiveMessage({ ...queue, MaxNumberOfMessages: 10, ...more })).Messages ?? [];
const nameOfFailure = (call) =>
  call.then(
    () => 'no failure',
    ({ name }) => name,
  );

test('queues are made, found, listed, changed, tagged, purged and deleted', async () => {
  const queue = await make('jobs', { VisibilityTimeout: '45' });
  expect(await make('jobs')).toEqual(queue);
  await expect(make('jobs', { VisibilityTimeout: '46' })).rejects.toThrow(sdk.QueueNameExists);
  expect(await sqs.getQueueUrl({ QueueName: 'jobs' })).toMatchObject(queue);

  const others = [await make('jobs-2'), await make(randomUUID())];
  const paged = [];
  const query = { QueueNamePrefix: 'jobs' };
  for await (const page of sdk.paginateListQueues({ client: sqs, pageSize: 1 }, query)) {
    paged.push(page.QueueUrls);
  }
  expect(paged).toEqual([[queue.QueueUrl], [others[0].QueueUrl]]);

  await sqs.setQueueAttributes({ ...queue, Attributes: { MessageRetentionPeriod: '43200' } });
  await sqs.tagQueue({ ...queue, Tags: { team: 'billing', old: '' } });
  await sqs.untagQueue({ ...queue, TagKeys: ['old'] });
  expect((await sqs.listQueueTags(queue)).Tags).toEqual({ team: 'billing' });
  const rest = await user.get('/queues/jobs');
  expect(rest).toMatchObject({ retention_days: 0.5, tags: { team: 'billing' } });

  await openQueue(user, rest).send('from the other protocol');
  expect(await attributesOf(queue)).toMatchObject({
    VisibilityTimeout: '45',
    ApproximateNumberOfMessages: '1',
    QueueArn: rest.arn,
  });
  await sqs.purgeQueue(queue);
  expect(await receive(queue)).toEqual([]);
  await sqs.deleteQueue(others[1]);
  await expect(receive(others[1])).rejects.toThrow(sdk.QueueDoesNotExist);
});

test('a message comes back with the attributes that are asked for, and their digest', async () => {
  const queue = await make();
  const MessageAttributes = {
    'app.name': { DataType: 'String', StringValue: 'Жук 🐞' },
    'app.blob': { DataType: 'Binary', BinaryValue: Uint8Array.of(0, 255, 7) },
    count: { DataType: 'Number.int', StringValue: '007' },
  };
  const AWSTraceHeader = { DataType: 'String', StringValue: 'Root=1-5759e988-bd862e3f' };
  const sent = await sqs.sendMessage({
    ...queue,
    MessageBody: '漢字 "quoted"\r\n😀',
    MessageAttributes,
    MessageSystemAttributes: { AWSTraceHeader },
  });
  const asking = async (more) => (await receive(queue, { VisibilityTimeout: 0, ...more }))[0];

  expect(await asking({ MessageAttributeNames: ['All'], AttributeNames: ['All'] })).toMatchObject({
    MessageId: sent.MessageId,
    Body: '漢字 "quoted"\r\n😀',
    MessageAttributes,
    MD5OfMessageAttributes: sent.MD5OfMessageAttributes,
    Attributes: { ApproximateReceiveCount: '1', AWSTraceHeader: AWSTraceHeader.StringValue },
  });
  const some = await asking({ MessageAttributeNames: ['app.*'] });
  expect(Object.keys(some.MessageAttributes).sort()).toEqual(['app.blob', 'app.name']);
  expect(some.MD5OfMessageAttributes).not.toBe(sent.MD5OfMessageAttributes);
  expect(Object.keys(await asking()).sort()).toEqual([
    'Body',
    'MD5OfBody',
    'MessageId',
    'ReceiptHandle',
  ]);
});

test('each entry of a batch succeeds or fails alone', async () => {
  const queue = await make();
  const sent = await sqs.sendMessageBatch({
    ...queue,
    Entries: [
      ...['one', 'two', 'a\0b', 'x'.repeat(262_145)].map((MessageBody, n) => ({
        Id: `${n}`,
        MessageBody,
      })),
      { Id: 'late', MessageBody: 'x', DelaySeconds: 901 },
    ],
  });
  expect(sent.Successful.map(({ Id }) => Id)).toEqual(['0', '1']);
  expect(sent.Failed).toMatchObject([
    { Id: '2', Code: 'InvalidMessageContents', SenderFault: true },
    { Id: '3', Code: 'InvalidParameterValue' },
    { Id: 'late', Message: expect.stringContaining('DelaySeconds') },
  ]);

  const [one, two] = await receive(queue);
  const bogus = { Id: 'bogus', ReceiptHandle: 'bogus', VisibilityTimeout: 0 };
  const outcome = { Successful: [{ Id: 'a' }], Failed: [{ Code: 'ReceiptHandleIsInvalid' }] };
  const entries = ({ ReceiptHandle }) => ({
    ...queue,
    Entries: [{ ...bogus, Id: 'a', ReceiptHandle }, bogus],
  });
  expect(await sqs.deleteMessageBatch(entries(one))).toMatchObject(outcome);
  expect(await sqs.changeMessageVisibilityBatch(entries(two))).toMatchObject(outcome);
  expect(bodiesOf(await receive(queue))).toEqual(['two']);

  await sqs.deleteMessage({ ...queue, ReceiptHandle: two.ReceiptHandle });
  expect(await attributesOf(queue)).toMatchObject({ ApproximateNumberOfMessagesNotVisible: '1' });
});

test('refusals become the typed exceptions of the SDK', async () => {
  const queue = await make();
  await sqs.sendMessage({ ...queue, MessageBody: 'x' });
  const [{ ReceiptHandle }] = await receive(queue, { VisibilityTimeout: 0 });
  const batch = (ids, MessageBody = 'x') =>
    sqs.sendMessageBatch({ ...queue, Entries: [...ids].map((Id) => ({ Id, MessageBody })) });
  const set = (Attributes) => sqs.setQueueAttributes({ ...queue, Attributes });
  const calls = [
    ['QueueDoesNotExist', () => sqs.getQueueUrl({ QueueName: 'other' })],
    ['InvalidMessageContents', () => sqs.sendMessage({ ...queue, MessageBody: '\u0001' })],
    ['ReceiptHandleIsInvalid', () => sqs.deleteMessage({ ...queue, ReceiptHandle: 'x' })],
    [
      'MessageNotInflight',
      () => sqs.changeMessageVisibility({ ...queue, ReceiptHandle, VisibilityTimeout: 9 }),
    ],
    ['EmptyBatchRequest', () => batch('')],
    ['TooManyEntriesInBatchRequest', () => batch('abcdefghijk')],
    ['BatchEntryIdsNotDistinct', () => batch('aa')],
    ['InvalidBatchEntryId', () => batch('a!')],
    ['BatchRequestTooLong', () => batch('abcde', 'x'.repeat(250_000))],
    ['InvalidAttributeName', () => set({ Colour: 'red' })],
    [
      'InvalidAttributeName',
      () => sqs.getQueueAttributes({ ...queue, AttributeNames: ['Colour'] }),
    ],
    ['InvalidAttributeValue', () => set({ DelaySeconds: '901' })],
    ['InvalidAttributeValue', () => set({ KmsMasterKeyId: 'alias/aws/sqs' })],
    ['InvalidAttributeValue', () => set({ RedrivePolicy: '{' })],
    [
      'ResourceNotFoundException',
      () => sqs.startMessageMoveTask({ SourceArn: 'arn:aws:sqs:us-east-1:000000000000:no' }),
    ],
    ['UnsupportedOperation', () => sqs.removePermission({ ...queue, Label: 'x' })],
  ];
  for (const [name, call] of calls) await expect(call()).rejects.toThrow(sdk[name]);
  expect(await nameOfFailure(make('no spaces'))).toBe('InvalidParameterValue');
  expect(await nameOfFailure(make('unsaid.fifo'))).toBe('InvalidParameterValue');
  expect(await nameOfFailure(receive(queue, { WaitTimeSeconds: 21 }))).toBe(
    'InvalidParameterValue',
  );
  expect(await nameOfFailure(sqs.sendMessage(queue))).toBe('MissingParameter');
});

test('a FIFO queue numbers its messages, and can deduplicate within each group', async () => {
  const queue = await make('orders.fifo', {
    FifoQueue: 'true',
    ContentBasedDeduplication: 'true',
    DeduplicationScope: 'messageGroup',
  });
  const sent = [];
  for (const MessageGroupId of 'aba') {
    sent.push(await sqs.sendMessage({ ...queue, MessageBody: 'same', MessageGroupId }));
  }
  const [first, second, repeat] = sent.map(({ SequenceNumber }) => BigInt(SequenceNumber));
  expect([second > first, repeat]).toEqual([true, first]);
  const received = await receive(queue, { MessageSystemAttributeNames: ['MessageGroupId'] });
  expect(received.map((it) => it.Attributes)).toEqual([
    { MessageGroupId: 'a' },
    { MessageGroupId: 'b' },
  ]);
});

test('a move task takes dead letters back at the rate given, and can be cancelled', async () => {
  const dead = await make('dead');
  const { QueueArn: SourceArn } = await attributesOf(dead);
  const RedrivePolicy = JSON.stringify({ deadLetterTargetArn: SourceArn, maxReceiveCount: 1 });
  const queue = await make('jobs', { RedrivePolicy });
  expect(await attributesOf(queue)).toMatchObject({ RedrivePolicy });
  expect((await sqs.listDeadLetterSourceQueues(dead)).queueUrls).toEqual([queue.QueueUrl]);
  await times(10, (n) => sqs.sendMessage({ ...queue, MessageBody: `m${n}` }));
  await receive(queue, { VisibilityTimeout: 0 });
  expect(await receive(queue)).toEqual([]);

  const slowly = { SourceArn, MaxNumberOfMessagesPerSecond: 1 };
  const { TaskHandle } = await sqs.startMessageMoveTask(slowly);
  await expect(sqs.startMessageMoveTask(slowly)).rejects.toThrow(sdk.UnsupportedOperation);
  const back = await receive(queue, { WaitTimeSeconds: 10 });
  const { ApproximateNumberOfMessagesMoved: moved } = await sqs.cancelMessageMoveTask({
    TaskHandle,
  });
  expect(await attributesOf(dead)).toMatchObject({ ApproximateNumberOfMessages: `${10 - moved}` });

  await sqs.startMessageMoveTask({ SourceArn });
  await eventually(async () =>
    expect((await sqs.listMessageMoveTasks({ SourceArn, MaxResults: 5 })).Results).toMatchObject([
      { Status: 'COMPLETED', ApproximateNumberOfMessagesMoved: 10 - moved },
      { Status: 'CANCELLED', ApproximateNumberOfMessagesToMove: 10 },
    ]),
  );
  expect(new Set(bodiesOf([...back, ...(await receive(queue))])).size).toBe(10);
});

test('sqs-consumer handles every message, and gets again the one that it failed on', async () => {
  const queue = await make();
  const handled = [];
  const errors = [];
  const consumer = Consumer.create({
    sqs,
    queueUrl: queue.QueueUrl,
    batchSize: 10,
    terminateVisibilityTimeout: true,
    messageSystemAttributeNames: ['ApproximateReceiveCount'],
    async handleMessage(message) {
      if (message.Body === 'm3' && message.Attributes.ApproximateReceiveCount === '1') {
        throw new Error('Not yet');
      }
      handled.push(message.Body);
      return message;
    },
  });
  consumer.on('error', (error) => errors.push(error));
  consumer.start();
  try {
    await times(25, (n) => sqs.sendMessage({ ...queue, MessageBody: `m${n}` }));
    await eventually(async () => (await user.get('/queues/jobs')).depth.bytes === 0);
    expect([errors, handled.length, new Set(handled).size]).toEqual([[], 25, 25]);
  } finally {
    consumer.stop({ abort: true });
  }
});

test('only a whole, recent signature by a living key is taken', async () => {
  const key = await user.post('/auth/access-keys', { name: 'consumers' });
  const listing = (fields, options) =>
    nameOfFailure(
      sqsWith(user.url, { ...key, ...fields }, { maxAttempts: 1, ...options }).listQueues({}),
    );
  expect(await listing()).toBe('no failure');
  expect(await listing({ secret_access_key: 'wrong' })).toBe('SignatureDoesNotMatch');
  expect(await listing({}, { systemClockOffset: -16 * 60_000 })).toBe('RequestExpired');

  const tampered = sqsWith(user.url, key);
  const swapBody = (next) => (args) => {
    args.request.body = JSON.stringify({ QueueName: 'evil' });
    return next(args);
  };
  tampered.middlewareStack.add(swapBody, { step: 'deserialize' });
  expect(await nameOfFailure(tampered.createQueue({ QueueName: 'good' }))).toBe(
    'SignatureDoesNotMatch',
  );
  const headers = { ...user.headers, 'X-Amz-Target': 'AmazonSQS.ListQueues' };
  expect((await fetch(`${user.url}/sqs`, { method: 'POST', headers })).status).toBe(403);
  for (const given of [key.access_key_id, key.secret_access_key]) {
    expect((await user.try.get('/queues', undefined, { 'X-API-Key': given })).status).toBe(401);
  }

  const stored = JSON.stringify([
    await cloud.sql('SELECT k::text FROM api_keys k'),
    cloud.api.output,
  ]);
  expect(stored + JSON.stringify(await user.get('/auth/access-keys'))).not.toContain(
    key.secret_access_key,
  );
  await user.delete(`/auth/access-keys/${key.access_key_id}`);
  expect(await listing()).toBe('InvalidClientTokenId');
});

test("an access key has its user's role, in its own tenant only", async () => {
  const queue = await make();
  const viewer = await sqsOf(await cloud.newMember(user, 'viewer'));
  expect((await viewer.listQueues({})).QueueUrls).toEqual([queue.QueueUrl]);
  for (const call of ['receiveMessage', 'purgeQueue', 'deleteQueue']) {
    expect(await nameOfFailure(viewer[call](queue))).toBe('AccessDenied');
  }
  const stranger = await sqsOf(await cloud.newUser());
  await stranger.createQueue({ QueueName: 'jobs' });
  await expect(stranger.receiveMessage(queue)).rejects.toThrow(sdk.QueueDoesNotExist);
});
