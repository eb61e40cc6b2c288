import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { ApiError, Client, Unreachable } from 'cloudyard/client';
import { FOLDER, generateClient } from '../../scripts/generated-client.js';
import { times, useCloud } from '../support/index.js';

const cloud = useCloud({ roles: ['api'], docker: false });
let client;
beforeAll(async () => {
  client = new Client({ url: cloud.api.url, key: (await cloud.newUser()).headers['X-API-Key'] });
});

test('the generated client is that of this server. If not, run "npm run client"', async () => {
  const files = await generateClient(await (await fetch(`${cloud.api.url}/openapi.json`)).json());
  const stale = Object.keys(files).filter(
    (it) => files[it] !== readFileSync(`${FOLDER}/${it}`, 'utf8'),
  );
  expect(stale).toEqual([]);
});

test('a request whose answer is lost is repeated, and happens once', async () => {
  let answers = 0;
  const lossy = createServer((near) => {
    const far = connect(new URL(cloud.api.url).port, '127.0.0.1');
    far.on('data', (bytes) => (answers++ % 2 === 0 ? near.destroy() : near.write(bytes)));
    far.on('close', () => near.destroy());
    near.on('close', () => far.destroy()).pipe(far);
  });
  await once(lossy.listen(0, '127.0.0.1'), 'listening');
  const unlucky = client.with({ url: `http://127.0.0.1:${lossy.address().port}` });
  const path = { id: 'once' };
  await unlucky.call('POST /queues', { body: { name: 'once' } });
  await unlucky.call('POST /queues/{id}/messages', { path, body: { body: 'hello' } });
  expect(await client.call('GET /queues/{id}', { path })).toMatchObject({ depth: { visible: 1 } });
  await unlucky.call('DELETE /queues/{id}', { path });
  expect([answers, await client.all('GET /queues')]).toEqual([6, []]);
  lossy.close();
});

test('lists are read through every page, and names and keys travel as they are', async () => {
  await times(3, (n) => client.call('POST /secrets', { body: { name: `s${n}`, value: 'v' } }));
  expect(await client.all('GET /secrets', { query: { limit: 1 } })).toHaveLength(3);
  await client.call('POST /storage/buckets', { body: { name: 'files' } });
  const path = { bucket: 'files', key: 'a b/c?d#%.txt' };
  await client.call('PUT /storage/{bucket}/{key}', { path, body: new Blob(['kept']) });
  expect(await client.call('GET /storage/{bucket}/{key}', { path })).toBe('kept');
  await expect(client.call('DELETE /secrets/{id}', { path: { id: '..' } })).rejects.toThrow('URL');
});

test('a refusal has its type and fields, and silence is another error', async () => {
  const refusal = await client.call('POST /queues', { body: {} }).catch((error) => error);
  expect(refusal).toBeInstanceOf(ApiError);
  expect(refusal).toMatchObject({
    status: 400,
    type: 'INVALID_INPUT',
    fields: { name: 'is required' },
  });
  const nowhere = client.with({ url: 'http://127.0.0.1:1', retries: 0 });
  await expect(nowhere.call('GET /auth/me')).rejects.toThrow(Unreachable);
});
