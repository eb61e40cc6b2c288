import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { eventually, refusal, times, useCloud } from '../support/index.js';
import { Terminal } from '../support/command.js';
import { tablesWithRowsOf } from '../support/tenants.js';

const cloud = useCloud({ roles: ['api', 'api'], docker: false });
const PROMISED_MS = 1000;
let owner;
beforeEach(async () => (owner = await cloud.newUser()));

const elsewhere = (client) => client.with({}, cloud.processes[1].url);
const statusOf = async (request) => (await request).status;
const members = () => `/tenants/${owner.tenantId}/members`;
const eventsIn = ({ text }) =>
  [...text.matchAll(/^data: (.*)$/gm)].map(([, json]) => JSON.parse(json));

test('a key acts in its own tenant unless X-Tenant-ID names another of its user', async () => {
  const team = await owner.post('/tenants', { name: 'Team', slug: 'Team one' });
  expect(await statusOf(owner.try.post('/tenants', { name: 'Other', slug: 'team ONE' }))).toBe(409);
  const there = owner.with({ 'X-Tenant-ID': team.id });
  await there.post('/rbac/roles', { name: 'only-there' });
  expect(await statusOf(owner.try.get('/rbac/roles/only-there'))).toBe(404);

  const { key } = await there.post('/auth/keys', { name: 'team' });
  expect(await statusOf(owner.with({ 'X-API-Key': key }).try.get('/rbac/roles/only-there'))).toBe(
    200,
  );
  await owner.post('/tenants/team%20one/switch');
  expect((await owner.get('/auth/me')).default_tenant_id).toBe(team.id);
});

test('a revoked key, role, permission or membership stops working on another process within a second', async () => {
  await owner.post('/rbac/roles', { name: 'reader', permissions: ['vpc:read'] });
  const { id, key } = await owner.post('/auth/keys', { name: 'doomed' });
  const [narrowed, rebound, removed] = await times(3, (n) =>
    cloud.newMember(owner, n ? 'admin' : 'reader'),
  );
  const callers = [owner.with({ 'X-API-Key': key }), narrowed, rebound, removed].map(elsewhere);
  const statuses = () => Promise.all(callers.map((caller) => statusOf(caller.try.get('/vpcs'))));
  const stream = await callers[0].stream('/events/stream');
  expect(await statuses()).toEqual([200, 200, 200, 200]);

  await owner.delete(`/auth/keys/${id}`);
  await owner.delete('/rbac/roles/reader/permissions/vpc:read');
  await owner.post('/rbac/bindings', { user_identifier: rebound.email, role_name: 'reader' });
  await owner.delete(`${members()}/${removed.email}`);
  await sleep(PROMISED_MS);
  expect(await statuses()).toEqual([401, 403, 403, 403]);
  await owner.post('/rbac/roles', { name: 'unseen' });
  await stream.ended;
  expect(stream.text).not.toContain('unseen');
});

test('nobody grants more than they hold, or removes someone who holds more', async () => {
  const permissions = ['identity:create', 'identity:delete', 'vpc:read'];
  await owner.post('/rbac/roles', { name: 'recruiter', permissions });
  await owner.post('/rbac/roles', { name: 'junior', permissions: ['VPC:Read'] });
  const recruiter = await cloud.newMember(owner, 'recruiter');
  const admin = await cloud.newMember(owner, 'admin');
  const { email } = await cloud.newUser();

  expect(await statusOf(recruiter.try.post(members(), { email, role: 'viewer' }))).toBe(403);
  const invitation = { email, role: 'admin' };
  expect(
    await statusOf(recruiter.try.post(`/tenants/${owner.tenantId}/invitations`, invitation)),
  ).toBe(403);
  expect(await statusOf(recruiter.try.delete(`${members()}/${admin.userId}`))).toBe(403);
  expect(await statusOf(recruiter.try.post(members(), { email, role: 'junior' }))).toBe(200);
  expect(await statusOf(recruiter.try.post(members(), { email, role: 'junior' }))).toBe(409);

  const bind = (user_identifier, role_name) =>
    statusOf(admin.try.post('/rbac/bindings', { user_identifier, role_name }));
  expect([await bind(owner.email, 'viewer'), await bind(admin.email, 'owner')]).toEqual([403, 403]);
  expect(await bind((await cloud.newUser()).email, 'viewer')).toBe(404);
  const roles = (await owner.get('/rbac/bindings')).map(({ role }) => role);
  expect(roles).toEqual(['owner', 'recruiter', 'admin', 'junior']);
});

test('built-in roles cannot be edited, a held role cannot be deleted, and a typo is named', async () => {
  expect(
    await statusOf(owner.try.put('/rbac/roles/viewer', { name: 'viewer', permissions: ['*'] })),
  ).toBe(403);
  expect(await statusOf(owner.try.post('/rbac/roles', { name: 'Admin' }))).toBe(409);
  const typo = await owner.try.post('/rbac/roles', { name: 'a', permissions: ['instance:create'] });
  expect(refusal(typo).message).toMatch(/verbs of instance are .*launch/);

  await owner.post('/rbac/roles', { name: 'held' });
  const member = await cloud.newMember(owner, 'held');
  await owner.post('/rbac/roles/held/permissions', { permission: 'vpc:read' });
  expect(await member.get('/vpcs')).toEqual([]);
  expect(await statusOf(owner.try.delete('/rbac/roles/held'))).toBe(409);
  await owner.delete(`${members()}/${member.userId}`);
  expect(await statusOf(owner.try.delete('/rbac/roles/held'))).toBe(204);
});

test('an invitation admits its addressee once, and ends with the standing of its maker', async () => {
  const guest = await cloud.newUser();
  const admin = await cloud.newMember(owner, 'admin');
  const invite = (by) =>
    by.post(`/tenants/${owner.tenantId}/invitations`, { email: guest.email, role: 'viewer' });
  const accept = (by, { token }) => statusOf(by.try.post('/invitations/accept', { token }));
  const orphaned = await invite(admin);
  await owner.delete(`${members()}/${admin.userId}`);
  expect(await accept(guest, orphaned)).toBe(400);

  const invitation = await invite(owner);
  expect(await accept(await cloud.newUser(), invitation)).toBe(400);
  expect([await accept(guest, invitation), await accept(guest, invitation)]).toEqual([200, 400]);
  expect((await guest.with({ 'X-Tenant-ID': owner.tenantId }).get('/auth/me')).role).toBe('viewer');
});

test('a suspended tenant is read-only, and its audit log says who did that', async () => {
  await cloud.operator.patch(`/admin/tenants/${owner.tenantId}`, { status: 'suspended' });
  expect(await statusOf(owner.try.post('/rbac/roles', { name: 'a' }))).toBe(403);
  const [entry] = await owner.get('/audit?scope=tenant');
  const { id } = await cloud.operator.get('/auth/me');
  expect(entry).toMatchObject({
    action: 'tenant.update',
    user_id: id,
    details: { status: 'suspended' },
  });
});

test("the audit log holds the caller's own changes, newest first, and none that was refused", async () => {
  const admin = await cloud.newMember(owner, 'admin');
  const role = await admin.post('/rbac/roles', { name: 'a' }, { 'User-Agent': 'test/1' });
  await admin.try.post('/rbac/roles', { name: 'a' });
  await admin.delete('/rbac/roles/a');
  expect(await admin.get('/audit')).toMatchObject([
    { action: 'role.delete' },
    { action: 'role.create', resource_id: role.id, ip_address: '127.0.0.1', user_agent: 'test/1' },
  ]);
  const viewer = await cloud.newMember(owner, 'viewer');
  expect(await statusOf(viewer.try.get('/audit?scope=tenant'))).toBe(403);
});

test("the event stream carries a tenant's events from any process, and resumes after the last one seen", async () => {
  const names = (stream) => eventsIn(stream).map(({ metadata }) => metadata.name);
  const first = await elsewhere(owner).stream('/events/stream');
  await (await cloud.newUser()).post('/rbac/roles', { name: 'foreign' });
  await owner.post('/rbac/roles', { name: 'one' });
  await eventually(() => expect(names(first)).toEqual(['one']));
  first.close();

  await owner.post('/rbac/roles', { name: 'two' });
  const second = await owner.stream('/events/stream', { 'Last-Event-ID': eventsIn(first)[0].id });
  await eventually(() => expect(names(second)).toEqual(['two']));
  second.close();
});

test('the event stream does not pass over an event whose transaction commits late', async () => {
  const stream = await owner.stream('/events/stream');
  const slow = new pg.Client(cloud.postgres.url);
  await slow.connect();
  await slow.query('BEGIN');
  await slow.query(
    `INSERT INTO events (tenant_id, user_id, action, resource_type, resource_id, metadata, transaction_id)
     VALUES ($1, $2, 'SLOW', '', '', '{}', pg_current_xact_id()::text::bigint)`,
    [owner.tenantId, owner.userId],
  );
  await owner.post('/rbac/roles', { name: 'quick' });
  await owner.get('/events');
  await slow.query('COMMIT');
  await slow.end();
  await eventually(() =>
    expect(eventsIn(stream).map(({ action }) => action)).toEqual(['SLOW', 'ROLE_CREATE']),
  );
  stream.close();
});

test('a rate limit holds across api processes, for each key and for each address', async () => {
  const limited = await times(2, () => cloud.spawn('api', { CLOUDYARD_RATE_LIMIT: '10' }));
  const burst = async (client, method, path, body) => {
    const responses = await times(16, (n) =>
      client.with({}, limited[n % 2].url).try[method](path, body),
    );
    const refused = responses.filter(({ status }) => status === 429);
    expect(Number(refused[0].headers['retry-after'])).toBeGreaterThan(0);
    return responses.length - refused.length;
  };
  expect(await burst(owner, 'get', '/auth/me')).toBe(10);
  expect(await burst(await cloud.newUser(), 'get', '/auth/me')).toBe(10);
  expect(
    await burst(cloud.anonymous, 'post', '/auth/forgot-password', { email: owner.email }),
  ).toBe(10);
});

test('wrong keys past the limit cost no query each, and a good key from that address still works', async () => {
  const api = await cloud.spawn('api', { CLOUDYARD_RATE_LIMIT: '10' });
  const guess = (n) =>
    cloud.anonymous.with({ 'X-API-Key': `cyk_wrong${n}` }, api.url).try.get('/auth/me');
  const queries = async () => {
    const metrics = await (await fetch(`${api.url}/metrics`)).text();
    const counts = metrics.matchAll(/^cloudyard_database_query_duration_seconds_count\S* (\d+)/gm);
    return [...counts].reduce((sum, [, count]) => sum + Number(count), 0);
  };
  await times(11, guess);
  const before = await queries();
  const answers = await times(200, guess);
  expect(new Set(answers.map(({ status }) => status))).toEqual(new Set([429]));
  expect((await queries()) - before).toBeLessThan(100);
  const newcomer = await cloud.newUser();
  expect(await newcomer.with({}, api.url).get('/auth/me')).toMatchObject({ id: newcomer.userId });
});

test('a tenant needs no slug, and can be renamed and handed over', async () => {
  const cli = new Terminal(owner);
  const team = await cli.json('tenant create', 'Équipe Paiements');
  expect(team.slug).toBe('equipe-paiements');
  expect((await cli.json('tenant create', 'equipe paiements')).slug).toMatch(
    /^equipe-paiements-\w+$/,
  );
  const taken = owner.try.patch(`/tenants/${owner.tenantId}`, { name: 'Mine', slug: team.slug });
  expect(await statusOf(taken)).toBe(409);
  await cli.run('tenant rename equipe-paiements Billing --slug billing');
  expect(await owner.get('/tenants/billing')).toMatchObject({ id: team.id, name: 'Billing' });

  const there = Object.assign(owner.with({ 'X-Tenant-ID': team.id }), { tenantId: team.id });
  const admin = await cloud.newMember(there, 'admin');
  const transfer = (client, to) => client.try.post('/tenants/billing/transfer', { to });
  expect(await statusOf(transfer(admin, admin.email))).toBe(403);
  expect(await statusOf(admin.try.delete('/tenants/billing'))).toBe(403);
  expect(await statusOf(transfer(owner, 'operator@localhost'))).toBe(404);
  await cli.run(`tenant transfer billing ${admin.email} --yes`);
  expect(await there.get('/auth/me')).toMatchObject({ role: 'admin' });
  await admin.delete(`/tenants/billing/members/${owner.email}`);
  expect(await statusOf(there.try.get('/queues'))).toBe(403);
});

test('a tenant is deleted only without resources, and then no table has a row of it', async () => {
  expect(refusal(await owner.try.delete(`/tenants/${owner.tenantId}`)).message).toContain(
    'only tenant',
  );
  const { id } = await owner.post('/tenants', { name: 'Doomed' });
  const there = Object.assign(owner.with({ 'X-Tenant-ID': id }), { tenantId: id });
  const invitee = await cloud.newInvitee(there, 'developer');
  await there.post('/tenants/doomed/switch');
  await there.post('/queues', { name: 'jobs' });
  await there.post('/secrets', { name: 'token', value: 'hidden' });
  await there.post('/service-accounts', { name: 'robot', grants: [] });
  await there.post('/service-accounts/robot/keys');
  await there.post('/tenants/doomed/invitations', { email: 'guest@example.com', role: 'viewer' });
  await cloud.sql('CREATE TABLE of_a_later_release AS SELECT id AS tenant_id FROM tenants');

  const { message } = refusal(await owner.try.delete('/tenants/doomed'));
  expect(message).toContain('still has the queue "jobs", the secret "token"');
  await there.delete('/queues/jobs');
  await there.delete('/secrets/token');
  await new Terminal(owner).run('tenant delete doomed --yes');
  const stranded = new Terminal(owner, { CLOUDYARD_TENANT: id });
  expect((await stranded.try('queue list')).stderr).toContain('cloudyard tenant use');
  expect(await stranded.json('tenant list')).not.toEqual([]);

  expect(await tablesWithRowsOf(cloud, id)).toEqual([]);
  expect(await tablesWithRowsOf(cloud, owner.tenantId)).toContain('of_a_later_release');
  expect(await statusOf(invitee.try.get('/auth/me'))).toBe(401);
  expect(await owner.get('/auth/me')).toMatchObject({ default_tenant_id: owner.tenantId });
  expect((await owner.get('/audit'))[0]).toMatchObject({
    action: 'tenant.delete',
    resource_id: id,
  });
});

test('nothing is created in a tenant as it is deleted, not even by another process', async () => {
  const { id } = await owner.post('/tenants', { name: 'Raced' });
  const there = elsewhere(owner.with({ 'X-Tenant-ID': id }));
  await there.get('/queues');
  await owner.delete(`/tenants/${id}`);
  const attempts = [
    there.try.post('/queues', { name: 'late' }),
    there.try.post('/auth/keys', { name: 'late' }),
  ];
  expect(await Promise.all(attempts.map(statusOf))).toEqual([403, 403]);
  expect(await tablesWithRowsOf(cloud, id)).toEqual([]);
});
