// Requests in the SQS protocol, rightly signed so that they reach its actions.
import fc from 'fast-check';
import { drawn, garbled, spoilt } from '../odd-values.js';
import { sqsWith } from '../queues.js';
import { signed } from './signing.js';
import { inLanes } from './tally.js';
import { textOf } from './wire.js';

const MESSAGE = {
  MessageBody: 'work',
  MessageGroupId: 'group',
  MessageDeduplicationId: 'once',
  MessageAttributes: {
    text: { DataType: 'String', StringValue: 'a' },
    number: { DataType: 'Number.float', StringValue: '1.5' },
    bytes: { DataType: 'Binary', BinaryValue: 'AAEC' },
  },
  MessageSystemAttributes: { AWSTraceHeader: { DataType: 'String', StringValue: 'Root=1' } },
};

async function makeQueues(sqs) {
  const make = async (QueueName, Attributes) => {
    const { QueueUrl } = await sqs.createQueue({
      QueueName,
      Attributes: { FifoQueue: 'true', ...Attributes },
    });
    const answer = await sqs.getQueueAttributes({ QueueUrl, AttributeNames: ['QueueArn'] });
    return { QueueUrl, arn: answer.Attributes.QueueArn };
  };
  const dead = await make('dead.fifo');
  const RedrivePolicy = JSON.stringify({ deadLetterTargetArn: dead.arn, maxReceiveCount: 5 });
  const { QueueUrl, arn } = await make('main.fifo', { RedrivePolicy });
  await sqs.sendMessage({
    QueueUrl,
    MessageBody: 'a',
    MessageGroupId: 'a',
    MessageDeduplicationId: 'a',
  });
  const [{ ReceiptHandle }] = (await sqs.receiveMessage({ QueueUrl })).Messages;
  const { TaskHandle } = await sqs.startMessageMoveTask({ SourceArn: dead.arn });
  return { QueueUrl, arn, dead, RedrivePolicy, ReceiptHandle, TaskHandle };
}

function plainInputs({ QueueUrl, arn, dead, RedrivePolicy, ReceiptHandle, TaskHandle }) {
  const Attributes = { VisibilityTimeout: '30', MaximumMessageSize: '2048', RedrivePolicy };
  const paging = { MaxResults: 1, NextToken: '' };
  const batchOf = (entry) => ({ QueueUrl, Entries: [{ Id: 'a', ...entry }] });
  return {
    CreateQueue: {
      QueueName: 'new.fifo',
      Attributes: { ...Attributes, FifoQueue: 'true' },
      tags: { a: 'b' },
    },
    GetQueueUrl: { QueueName: 'main.fifo', QueueOwnerAWSAccountId: '000000000000' },
    ListQueues: { QueueNamePrefix: '', ...paging },
    ListDeadLetterSourceQueues: { QueueUrl: dead.QueueUrl, ...paging },
    SetQueueAttributes: { QueueUrl, Attributes },
    GetQueueAttributes: { QueueUrl, AttributeNames: ['All'] },
    TagQueue: { QueueUrl, Tags: { a: 'b' } },
    ListQueueTags: { QueueUrl },
    UntagQueue: { QueueUrl, TagKeys: ['a'] },
    SendMessage: { QueueUrl, ...MESSAGE },
    SendMessageBatch: batchOf(MESSAGE),
    ChangeMessageVisibility: { QueueUrl, ReceiptHandle, VisibilityTimeout: 30 },
    ChangeMessageVisibilityBatch: batchOf({ ReceiptHandle, VisibilityTimeout: 30 }),
    ReceiveMessage: {
      QueueUrl,
      MaxNumberOfMessages: 10,
      VisibilityTimeout: 0,
      WaitTimeSeconds: 0,
      AttributeNames: ['All'],
      MessageAttributeNames: ['.*'],
    },
    DeleteMessage: { QueueUrl, ReceiptHandle },
    DeleteMessageBatch: batchOf({ ReceiptHandle }),
    CancelMessageMoveTask: { TaskHandle },
    StartMessageMoveTask: {
      SourceArn: dead.arn,
      DestinationArn: arn,
      MaxNumberOfMessagesPerSecond: 5,
    },
    ListMessageMoveTasks: { SourceArn: dead.arn, MaxResults: 10 },
    PurgeQueue: { QueueUrl },
    DeleteQueue: { QueueUrl },
  };
}

function check({ status, type, text }) {
  const body = type === 'application/x-amz-json-1.0' && JSON.parse(text);
  const isRight = status === 200 ? body : status < 500 && body.__type && body.message;
  if (!isRight) throw new Error(`${status} is no answer of SQS: ${text}`);
}

/** Sends each action a plain request and `count` generated ones. */
export async function trySqs(cloud, tally, seed, count) {
  const user = await cloud.newUser();
  const sqs = sqsWith(user.url, await user.post('/auth/access-keys'));
  const inputs = Object.entries(plainInputs(await makeQueues(sqs)));
  for (const [at, [action, plain]] of inputs.entries()) {
    const send = async (input) => {
      const headers = { 'x-amz-target': `AmazonSQS.${action}` };
      const request = { method: 'POST', path: '/sqs', headers, body: textOf(input) };
      await tally.send(`sqs ${action}`, await signed(sqs, user.url, request), check);
    };
    const odd = fc.oneof({ weight: 9, arbitrary: spoilt(plain) }, garbled(textOf(plain)));
    await send(plain);
    await inLanes(drawn(odd, seed * inputs.length + at, count), send);
  }
  sqs.destroy();
}
