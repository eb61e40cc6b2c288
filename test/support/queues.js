import { SQS } from '@aws-sdk/client-sqs';

/** A queue, with the calls on it that tests make most. */
export async function newQueue(user, fields) {
  const queue = await user.post('/queues', { name: 'jobs', ...fields });
  return openQueue(user, queue);
}

export function openQueue(user, { id, name }) {
  const path = `/queues/${id}`;
  const pathOf = ({ receipt_handle: handle }) => `${path}/messages/${handle}`;
  return {
    id,
    name,
    path,
    pathOf,
    send: (body, more) => user.post(`${path}/messages`, { body, ...more }),
    receive: (query) => user.get(`${path}/messages?${new URLSearchParams(query)}`),
    delete: (message) => user.delete(pathOf(message)),
    hide: (message, seconds) => user.patch(pathOf(message), { visibility_timeout: seconds }),
    depth: async () => (await user.get(path)).depth,
  };
}

export const bodiesOf = (messages) => messages.map((message) => message.body ?? message.Body);

export const sqsWith = (url, { access_key_id, secret_access_key }, options) =>
  new SQS({
    endpoint: `${url}/sqs`,
    region: 'us-east-1',
    credentials: { accessKeyId: access_key_id, secretAccessKey: secret_access_key },
    ...options,
  });

export const sqsOf = async (user) => sqsWith(user.url, await user.post('/auth/access-keys'));
