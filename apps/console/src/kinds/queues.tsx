import type { Schemas } from '#client';
import { bytes, number } from '../format.js';
import { Field } from '../parts/form.js';
import { NameField } from './fields.js';
import { kindOf } from './kind.js';

export const queues = kindOf<Schemas['QueueDto']>({
  path: '/queues',
  title: 'Queues',
  noun: 'queue',
  about: "A queue holds messages until a consumer deletes them. AWS's SDKs can use it as SQS.",
  list: (client) => client.all('GET /queues'),
  get: (client, id) => client.call('GET /queues/{id}', { path: { id } }),
  columns: {
    Waiting: ({ depth }) => number(depth.visible),
    'In flight': ({ depth }) => number(depth.in_flight),
    Order: ({ fifo }) => (fifo ? 'FIFO' : 'Standard'),
  },
  facts: ({ depth, ...it }) => ({
    Waiting: number(depth.visible),
    'In flight': number(depth.in_flight),
    Delayed: number(depth.delayed),
    Size: bytes(depth.bytes),
    'Oldest message': `${number(depth.oldest_age_seconds)} s`,
    Order: it.fifo ? 'FIFO' : 'Standard',
    'Visibility timeout': `${it.visibility_timeout} s`,
    'Kept for': `${number(it.retention_days)} days`,
  }),
  create: {
    Fields: () => (
      <>
        <NameField />
        <Field
          label="Visibility timeout"
          name="visibility_timeout"
          type="number"
          min={0}
          required
          defaultValue={30}
          hint="Seconds for which a message that was received is hidden."
        />
      </>
    ),
    submit: (client, it) =>
      client.call('POST /queues', {
        body: { name: it.text('name'), visibility_timeout: it.number('visibility_timeout') },
      }),
  },
  remove: {
    loses: 'So do its messages.',
    submit: (client, id) => client.call('DELETE /queues/{id}', { path: { id } }),
  },
});
