import { eventually, refusal, useCloud } from '../support/index.js';
import { newBucket, s3With } from '../support/objects.js';
import { bodiesOf, newQueue, sqsWith } from '../support/queues.js';

const cloud = useCloud({ roles: ['api'], docker: false });
let owner,
  jobs,
  other,
  made = 0;

beforeAll(async () => {
  owner = await cloud.newUser();
  [jobs, other] = [await newQueue(owner), await newQueue(owner, { name: 'other' })];
});

const on = (resource, ...permissions) =>
  permissions.map((permission) => ({ permission, resource }));
const forbidden = (text) => ({ status: 403, message: expect.stringContaining(text) });

async function newAccount(grants, maker = owner) {
  const account = await maker.post('/service-accounts', { name: `account-${++made}`, grants });
  const path = `/service-accounts/${account.id}`;
  return { ...account, path, client: cloud.anonymous.with({ 'X-API-Key': account.api_key }) };
}

const accessKeyOf = ({ path }) => owner.post(`${path}/keys`, { type: 'access' });

test('an account does what it was granted and no more, also once its maker has left', async () => {
  const maker = await cloud.newMember(owner, 'developer');
  const grants = [...on('JOBS', 'queue:write'), { permission: 'secret:create' }];
  const { client, id, path } = await newAccount(grants, maker);
  await owner.delete(`/tenants/${owner.tenantId}/members/${maker.userId}`);

  await client.post('/queues/jobs/messages', { body: 'by name' });
  await client.post(`${jobs.path}/messages`, { body: 'by id' });
  expect(bodiesOf(await jobs.receive({ max_messages: 10 })).sort()).toEqual(['by id', 'by name']);
  expect(refusal(await client.try.post(`${other.path}/messages`, { body: 'x' }))).toMatchObject(
    forbidden('queue:write, which this service account has only on other resources'),
  );
  expect(refusal(await client.try.get('/queues'))).toMatchObject(forbidden('queue:read'));

  const secret = await client.post('/secrets', { name: 'its own', value: 'hidden' });
  expect(secret).toMatchObject({ user_id: id, tenant_id: owner.tenantId });
  const audited = 'SELECT action FROM audit_entries WHERE user_id = $1';
  expect(await cloud.sql(audited, [id])).toEqual([{ action: 'secret.create' }]);
  expect((await owner.get(path)).api_key).toBeUndefined();
});

test('an account owns no tenant, enters no other, and makes no key for itself', async () => {
  const { client, path } = await newAccount([{ permission: 'queue:read' }]);
  const stranger = await cloud.newUser();
  expect(await client.get('/tenants')).toEqual([]);
  const attempts = [
    client.try.post('/tenants', { name: 'Mine', slug: 'mine' }),
    client.try.post('/auth/keys', { name: 'more' }),
    client.try.post('/auth/access-keys'),
    client.try.post(`${path}/keys`),
    client.try.get('/admin/tenants'),
    client.try.get('/queues', undefined, { 'X-Tenant-ID': stranger.tenantId }),
  ];
  expect((await Promise.all(attempts)).map(({ status }) => status)).toEqual(Array(6).fill(403));
});

test('nobody grants more than they hold, or takes the key of an account that holds more', async () => {
  const permissions = ['account:create', 'account:update', 'queue:read'];
  await owner.post('/rbac/roles', { name: 'narrow', permissions });
  const narrow = await cloud.newMember(owner, 'narrow');
  const [weak, strong] = [
    await newAccount([], narrow),
    await newAccount(on('jobs', 'queue:write')),
  ];
  const grants = on('jobs', 'queue:write');
  for (const response of [
    await narrow.try.post('/service-accounts', { name: 'more', grants }),
    await narrow.try.patch(weak.path, { grants }),
    await narrow.try.post(`${strong.path}/keys`),
  ]) {
    expect(refusal(response)).toMatchObject(forbidden('queue:write'));
  }

  const limited = await newAccount([...grants, { permission: 'account:create' }]);
  const wider = { name: 'wider', grants: [{ permission: 'queue:write' }] };
  expect((await limited.client.try.post('/service-accounts', wider)).status).toBe(403);
});

test.each([
  [{ permission: '*' }, 400, 'only a person'],
  [{ permission: 'identity:create' }, 400, 'only a person'],
  [{ permission: 'queue:wrote' }, 400, 'unknown'],
  [{ permission: 'vpc:read', resource: 'default' }, 400, 'cannot be limited'],
  [{ permission: 'queue:read', resource: 'missing' }, 404, 'missing'],
])('the grant %j is refused', async (grant, status, text) => {
  const response = await owner.try.post('/service-accounts', { name: 'bad', grants: [grant] });
  expect(refusal(response)).toMatchObject({ status, message: expect.stringContaining(text) });
});

test("an account's access key reaches only its own queue over SQS", async () => {
  const key = await accessKeyOf(await newAccount(on('other', 'queue:read', 'queue:write')));
  const sqs = sqsWith(owner.url, key, { maxAttempts: 1 });
  const { QueueUrl } = await sqs.getQueueUrl({ QueueName: 'other' });
  await sqs.sendMessage({ QueueUrl, MessageBody: 'signed' });
  expect(bodiesOf((await sqs.receiveMessage({ QueueUrl })).Messages)).toEqual(['signed']);

  const elsewhere = { QueueUrl: QueueUrl.replace(/other$/, 'jobs'), MessageBody: 'x' };
  await expect(sqs.sendMessage(elsewhere)).rejects.toThrow('only on other resources');
  await expect(sqs.listQueues({})).rejects.toThrow('queue:read');
  await expect(sqs.deleteQueue({ QueueUrl })).rejects.toThrow('queue:delete');
});

test("an account's access key reaches only the objects of its own bucket over S3", async () => {
  const [own, foreign] = [await newBucket(owner), await newBucket(owner)];
  await foreign.put('private', 'hidden');
  const account = await newAccount(on(own.name, 'storage:read', 'storage:write', 'storage:delete'));
  const s3 = s3With(owner.url, await accessKeyOf(account));
  const object = { Bucket: own.name, Key: 'note' };
  await s3.putObject({ ...object, Body: 'signed' });
  expect(await account.client.try.get(own.pathOf('note'))).toMatchObject({ status: 200 });
  const { url } = await account.client.post(`/storage/presign/${own.name}/note`, { method: 'GET' });
  expect(await (await fetch(url)).text()).toBe('signed');

  const elsewhere = 'only on other resources';
  await expect(s3.getObject({ Bucket: foreign.name, Key: 'private' })).rejects.toThrow(elsewhere);
  const copy = { ...object, CopySource: `${foreign.name}/private` };
  await expect(s3.copyObject(copy)).rejects.toThrow(elsewhere);
  await s3.deleteObject(object);
  await expect(s3.deleteBucket({ Bucket: own.name })).rejects.toThrow(elsewhere);
  expect((await account.client.try.delete(`/storage/buckets/${own.name}`)).status).toBe(403);
});

test('narrowed grants, a revoked key and a deleted account each stop working', async () => {
  const { client, path } = await newAccount([{ permission: 'queue:read' }]);
  const second = await owner.post(`${path}/keys`);
  const secondClient = cloud.anonymous.with({ 'X-API-Key': second.api_key });
  const gets = (who, status) =>
    eventually(async () => expect((await who.try.get(other.path)).status).toBe(status));
  await gets(secondClient, 200);

  await owner.delete(`${path}/keys/${second.id}`);
  await gets(secondClient, 401);
  await gets(client, 200);
  await owner.patch(path, { grants: on('jobs', 'queue:read') });
  await gets(client, 403);
  await owner.delete(path);
  await gets(client, 401);
});
