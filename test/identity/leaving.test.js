import { randomBytes } from 'node:crypto';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { callRegistry } from '../support/builds.js';
import { Terminal } from '../support/command.js';
import { eventually, PASSWORD, refusal, useCloud } from '../support/index.js';
import { newBucket, s3With } from '../support/objects.js';

const cloud = useCloud({ roles: ['api', 'api'], docker: false });
const PROMISED_MS = 1000;
let owner, colleague;
beforeEach(async () => {
  owner = await cloud.newUser();
  colleague = await cloud.newInvitee(owner, 'admin');
});

const elsewhere = (client) => client.with({}, cloud.processes[1].url);
const statusOf = async (request) => (await request).status;
const logIn = ({ email }, more) =>
  cloud.anonymous.try.post('/auth/login', { email, password: PASSWORD, ...more });
const account = ({ email }) => `/admin/users/${email}`;
const invite = (client, email) =>
  client.post(`/tenants/${owner.tenantId}/invitations`, { email, role: 'admin' });
const register = (email, token) =>
  cloud.anonymous.try.post('/auth/register', {
    email,
    name: 'Guest',
    password: PASSWORD,
    invitation_token: token,
  });

test('a disabled user can do nothing within a second, by any means, on another process', async () => {
  const her = elsewhere(colleague);
  const bucket = await newBucket(her);
  await bucket.put('small', 'text');
  await bucket.put('large', randomBytes(32 * 2 ** 20));
  const queue = await owner.post('/queues', { name: 'orders' });
  const s3 = s3With(her.url, await her.post('/auth/access-keys'));
  const presign = async (key, method) =>
    (await her.post(`/storage/presign/${bucket.name}/${key}`, { method })).url;
  const presigned = await presign('small', 'GET');
  const reset = await cloud.operator.post('/admin/password-resets', { email: her.email });
  const invitation = await invite(her, 'her-other-self@example.com');
  const statuses = async () => ({
    password: await statusOf(logIn(her)),
    key: await statusOf(her.try.get('/queues')),
    accessKey: (await s3.listBuckets().catch((error) => error)).$metadata.httpStatusCode,
    presigned: await statusOf(fetch(presigned)),
    registry: await statusOf(callRegistry(her, 'GET', '')),
  });

  const stream = await her.stream('/events/stream');
  const poll = her.try.get(`/queues/${queue.id}/messages?wait_seconds=20`);
  const downloads = [await bucket.get('large'), await fetch(await presign('large', 'GET'))];
  const body = new PassThrough();
  const upload = fetch(await presign('late', 'PUT'), { method: 'PUT', body, duplex: 'half' });
  body.write('begun in time');
  expect(new Set(Object.values(await statuses()))).toEqual(new Set([200]));

  const disabled = await cloud.operator.post(`${account(her)}/disable`);
  expect(disabled).toMatchObject({ status: 'disabled' });
  await sleep(PROMISED_MS);

  await owner.post('/queues', { name: 'later' });
  body.end(', and ended too late');
  await owner.post(`/queues/${queue.id}/messages`, { body: 'not for her' });
  expect(await statuses()).toEqual({
    password: 401,
    key: 401,
    accessKey: 403,
    presigned: 403,
    registry: 401,
  });
  await stream.ended;
  expect(stream.text).not.toContain('QUEUE_CREATE');
  expect(await statusOf(poll)).toBe(401);
  expect(await owner.get(`/queues/${queue.id}/messages`)).toMatchObject([{ received_count: 1 }]);
  for (const download of downloads) await expect(download.arrayBuffer()).rejects.toThrow();
  expect(await statusOf(upload)).toBe(403);
  expect(await statusOf(owner.try.get(bucket.pathOf('late')))).toBe(404);
  const newPassword = { token: reset.token, new_password: `${PASSWORD}!` };
  expect(await statusOf(cloud.anonymous.try.post('/auth/reset-password', newPassword))).toBe(400);
  expect(await statusOf(register(invitation.email, invitation.token))).toBe(400);

  await cloud.operator.post(`${account(her)}/enable`);
  expect((await logIn(her)).body.data.user).toMatchObject({ role: 'admin', status: 'active' });
  expect(await statusOf(her.try.get('/queues'))).toBe(401);
});

test('a key or an invitation that is made in the instant of the disabling does not work either', async () => {
  const her = elsewhere(colleague);
  const { token, email } = await invite(her, 'too-late@example.com');
  await cloud.sql('UPDATE users SET disabled_at = now() WHERE id = $1', [her.userId]);
  expect(await statusOf(register(email, token))).toBe(400);
  await eventually(async () => (await statusOf(her.try.get('/auth/me'))) === 401);
  await cloud.operator.post(`${account(her)}/enable`);
  expect(await statusOf(colleague.try.get('/auth/me'))).toBe(401);
  expect(await statusOf(register(email, token))).toBe(400);
});

test('operators cannot shut themselves out, and a disabled one does not count as the last', async () => {
  const own = await cloud.operator.try.post('/admin/users/operator@localhost/disable');
  expect(refusal(own)).toMatchObject({
    status: 409,
    message: expect.stringContaining('your own account'),
  });
  await cloud.operator.patch(account(owner), { is_operator: true });
  await cloud.operator.post(`${account(owner)}/disable`);
  const last = cloud.operator.try.patch('/admin/users/operator@localhost', { is_operator: false });
  expect(await statusOf(last)).toBe(409);
});

test('what a deleted user made stays, and the audit table still says that she made it', async () => {
  const queue = await colleague.post('/queues', { name: 'hers' });
  const robot = await colleague.post('/service-accounts', {
    name: 'robot',
    grants: [{ permission: 'queue:create' }],
  });
  const { api_key: key } = await colleague.post(`/service-accounts/${robot.id}/keys`);
  await new Terminal(cloud.operator).run(`admin delete-user ${colleague.email} --yes`);

  expect(await statusOf(colleague.try.get('/queues'))).toBe(401);
  expect(await statusOf(logIn(colleague))).toBe(401);
  expect(await owner.get(`/tenants/${owner.tenantId}/members`)).toMatchObject([
    { id: owner.userId },
  ]);
  await owner.post(`/queues/${queue.id}/messages`, { body: 'still works' });
  await owner.with({ 'X-API-Key': key }).post('/queues', { name: 'robots' });
  await cloud.newUser({ email: colleague.email });

  const table = await new Terminal(owner).run('event audit --scope tenant');
  expect(table).toMatch(new RegExp(`${colleague.email} \\(deleted user\\) +queue.create +hers`));
  expect(table).toMatch(/robot \(service account\) +queue.create +robots/);
  expect(table).toMatch(/operator@localhost +member.remove/);
});

test("a deleted user's empty tenants go with them, and the others need a new owner", async () => {
  const empty = await owner.post('/tenants', { name: 'Empty' });
  const refused = refusal(await cloud.operator.try.delete(account(owner)));
  expect(refused).toMatchObject({ status: 409, details: { tenants: [{ id: owner.tenantId }] } });
  expect(await owner.get('/tenants')).toHaveLength(2);

  await cloud.operator.delete(`${account(owner)}?transfer_to=${colleague.email}`);
  expect(await colleague.get('/auth/me')).toMatchObject({ role: 'owner' });
  expect(await statusOf(cloud.operator.try.get(`/admin/tenants/${empty.id}/quota`))).toBe(404);
});

test('an invited user has no tenant of her own, and after her removal she has nowhere to act', async () => {
  expect(await colleague.get('/tenants')).toMatchObject([{ id: owner.tenantId }]);
  const creation = refusal(await colleague.try.post('/tenants', { name: 'Mine' }));
  expect(creation).toMatchObject({
    status: 403,
    message: expect.stringContaining('may_create_tenants'),
  });

  await owner.delete(`/tenants/${owner.tenantId}/members/${colleague.email}`);
  expect(await statusOf(colleague.try.get('/auth/me'))).toBe(401);
  expect(refusal(await logIn(colleague)).message).toContain('member of no tenant');

  const { token } = await invite(owner, colleague.email);
  const { body } = await logIn(colleague, { invitation_token: token });
  expect(body.data.user).toMatchObject({ default_tenant_id: owner.tenantId, role: 'admin' });
});

test('an operator can allow tenants to one user, or to everyone', async () => {
  const cli = new Terminal(cloud.operator);
  await cli.run(`admin update-user ${colleague.email} --may-create-tenants`);
  await colleague.post('/tenants', { name: 'Hers' });

  const before = await cloud.newInvitee(owner, 'developer');
  await cli.run('admin set-policy --everyone-may-create-tenants');
  await before.post('/tenants', { name: 'His' });
  expect(await (await cloud.newInvitee(owner, 'viewer')).get('/tenants')).toHaveLength(2);
  await cloud.operator.patch('/admin/policy', { everyone_may_create_tenants: false });
  expect(await statusOf(before.try.post('/tenants', { name: 'More' }))).toBe(403);
});

test('a limited key acts in no personal tenant, and cannot get itself more', async () => {
  const member = await cloud.newMember(owner, 'developer');
  await cloud.operator.patch(account(member), { is_operator: true });
  const clientOf = ({ key }) => cloud.anonymous.with({ 'X-API-Key': key });
  const made = await member.post('/auth/keys', {
    name: 'ci',
    permissions: ['pipeline:read', 'identity:create'],
  });
  const forPipelines = clientOf(await member.post(`/auth/keys/${made.id}/rotate`));
  const forTenant = clientOf(
    await member.post('/auth/keys', { name: 'team', only_this_tenant: true }),
  );

  expect(await forPipelines.get('/pipelines')).toEqual([]);
  expect(await statusOf(forPipelines.try.post('/queues', { name: 'no' }))).toBe(403);
  await expect(invite(forPipelines, 'beyond-his-role@example.com')).rejects.toThrow('403');
  await forTenant.post('/queues', { name: 'yes' });
  for (const key of [forPipelines, forTenant]) {
    const attempts = [
      key.try.get('/pipelines', undefined, { 'X-Tenant-ID': member.tenantId }),
      key.try.post('/auth/keys', { name: 'more' }),
      key.try.post('/auth/keys/login/rotate'),
      key.try.post('/auth/access-keys'),
      key.try.post('/auth/sso/links'),
      key.try.post('/tenants', { name: 'More' }),
      key.try.get('/admin/users'),
    ];
    expect(await Promise.all(attempts.map(statusOf))).toEqual(attempts.map(() => 403));
  }
});
