import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { freePort } from '#dist/apps/cli/src/local/index.js';
import { eventually, PASSWORD, refusal, times, useCloud } from '../support/index.js';

const smtpPort = await freePort();
const cloud = useCloud({
  docker: false,
  env: { CLOUDYARD_SMTP_URL: `smtp://127.0.0.1:${smtpPort}` },
});
const NEW_PASSWORD = 'quince-Harbour-newt-4';

const logIn = (email, password = PASSWORD) =>
  cloud.anonymous.try.post('/auth/login', { email, password });
const reset = (token) =>
  cloud.anonymous.try.post('/auth/reset-password', { token, new_password: NEW_PASSWORD });
const works = async (key) =>
  (await cloud.anonymous.try.get('/auth/me', undefined, { 'X-API-Key': key })).ok;

test('an email is one account, whatever its case and spaces', async () => {
  const account = { email: ' Mixed@Example.COM ', password: PASSWORD, name: 'Test user' };
  const user = await cloud.anonymous.post('/auth/register', account);
  expect(user).toMatchObject({ email: 'mixed@example.com', role: 'owner', is_operator: false });
  expect(
    (await cloud.anonymous.try.post('/auth/register', { ...account, email: user.email })).status,
  ).toBe(409);

  const { api_key } = (await logIn('MIXED@example.com')).body.data;
  const client = cloud.anonymous.with({ Authorization: `Bearer ${api_key}` });
  expect((await client.get('/auth/me')).id).toBe(user.id);
  expect(await client.get('/tenants')).toMatchObject([{ id: user.tenant_id, owner_id: user.id }]);
});

test.each([
  'short1A',
  'password',
  'aaaaaaaaaaaaaaaaaaaaaaaa',
  '1234567890123456789',
  'x'.repeat(73),
])('the password %s is refused, and is not repeated', async (password) => {
  const account = { email: 'weak@example.com', name: 'Test user', password };
  const { status, body } = await cloud.anonymous.try.post('/auth/register', account);
  expect([status, Object.keys(body.error.details.fields)]).toEqual([400, ['password']]);
  expect(body.error.details.fields.password).not.toContain(password);
});

test('five failures lock an account for a while, even when they come at once', async () => {
  const { email } = await cloud.newUser();
  await times(4, () => logIn(email, 'wrong'));
  expect((await times(8, () => logIn(email))).map(({ status }) => status)).toEqual(
    Array(8).fill(200),
  );
  await times(5, () => logIn(email, 'wrong'));

  const locked = refusal(await logIn(email));
  expect(locked.status).toBe(401);
  expect(refusal(await logIn('nobody@example.com'))).toEqual(locked);
  await cloud.sql(`UPDATE users SET locked_until = locked_until - interval '15 minutes'`);
  expect((await logIn(email)).status).toBe(200);
});

test('a reset token waits out a mail outage, works once, and ends earlier logins', async () => {
  const user = await cloud.newUser();
  const forget = (email) => cloud.anonymous.post('/auth/forgot-password', { email });
  expect(await forget(user.email)).toEqual(await forget('nobody@example.com'));
  await forget(user.email);
  await eventually(async () => {
    const entries = await cloud.operator.get('/admin/ledger?kind=reset-mail');
    expect(entries).toMatchObject([{ attempts: 0, reason: expect.stringMatching(/mail server/) }]);
  });

  const mails = [];
  const onData = (body, { envelope }, accept) =>
    text(body).then(
      (raw) => mails.push({ to: envelope.rcptTo[0].address, raw }) && accept(),
      accept,
    );
  const smtp = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    onData,
  });
  await once(smtp.listen(smtpPort, '127.0.0.1'), 'listening');
  await eventually(
    async () => (await cloud.operator.get('/admin/ledger?kind=reset-mail')).length === 0,
  );
  smtp.close();
  expect(mails.map(({ to }) => to)).toEqual([user.email]);

  const [token] = /cyr_\w+/.exec(mails[0].raw);
  expect((await times(3, () => reset(token))).map(({ status }) => status).sort()).toEqual([
    200, 400, 400,
  ]);
  expect((await user.try.get('/auth/me')).status).toBe(401);
  expect((await logIn(user.email)).status).toBe(401);
  expect((await logIn(user.email, NEW_PASSWORD)).status).toBe(200);
  expect(cloud.api.output.join()).not.toContain(token);
});

test('an operator can issue a reset token, which is good for an hour', async () => {
  const { email } = await cloud.newUser();
  const issue = async () => (await cloud.operator.post('/admin/password-resets', { email })).token;
  const stale = await issue();
  await cloud.sql(`UPDATE password_resets SET expires_at = expires_at - interval '1 hour'`);
  expect((await reset(stale)).status).toBe(400);
  expect((await reset(await issue())).status).toBe(200);
  expect((await logIn(email, NEW_PASSWORD)).status).toBe(200);
});

test('a key is shown once, stored hashed, and ends when rotated, revoked or expired', async () => {
  const user = await cloud.newUser();
  const first = await user.post('/auth/keys', { name: 'ci' });
  expect(await works(first.key)).toBe(true);
  expect(
    JSON.stringify([await user.get('/auth/keys'), await cloud.sql('TABLE api_keys')]),
  ).not.toContain(first.key);
  await eventually(async () =>
    expect((await user.get('/auth/keys')).at(-1).last_used).not.toBeNull(),
  );

  const second = await user.post(`/auth/keys/${first.id}/rotate`);
  expect([await works(first.key), await works(second.key)]).toEqual([false, true]);
  await user.delete('/auth/keys/ci');
  expect(await works(second.key)).toBe(false);

  const brief = await user.post('/auth/keys', { name: 'brief', expires_in_days: 1 });
  await cloud.sql('UPDATE api_keys SET expires_at = now() WHERE id = $1', [brief.id]);
  expect(await works(brief.key)).toBe(false);
});

test('by default only an invitation lets someone register', async () => {
  const { url } = await cloud.spawn('api', { CLOUDYARD_SIGNUP: undefined });
  const register = (fields) =>
    cloud.anonymous
      .with({}, url)
      .try.post('/auth/register', { name: 'Test user', password: PASSWORD, ...fields });
  const email = 'invited@example.com';
  expect((await register({ email })).status).toBe(403);

  const { tenant_id } = await cloud.operator.get('/auth/me');
  const { token } = await cloud.operator.post(`/tenants/${tenant_id}/invitations`, {
    email,
    role: 'developer',
  });
  expect((await register({ email: 'else@example.com', invitation_token: token })).status).toBe(400);
  const { body } = await register({ email, invitation_token: token });
  expect(body.data).toMatchObject({ tenant_id, role: 'developer', is_operator: false });
  expect(await cloud.operator.get(`/tenants/${tenant_id}/invitations`)).toEqual([]);
});

test("the operator's key stays revoked across a restart, and a new value recovers access", async () => {
  const squat = { email: 'operator@localhost', name: 'Test user', password: PASSWORD };
  expect((await cloud.anonymous.try.post('/auth/register', squat)).status).toBe(409);
  await cloud.operator.delete('/auth/keys/operator');
  await cloud.spawn('api');
  expect(await works(cloud.env.CLOUDYARD_OPERATOR_KEY)).toBe(false);

  const key = 'a-new-operator-key-0123';
  await cloud.spawn('api', { CLOUDYARD_OPERATOR_KEY: key });
  const operator = cloud.anonymous.with({ 'X-API-Key': key });
  expect((await operator.get('/auth/me')).is_operator).toBe(true);
  expect(
    (await operator.try.patch(`/admin/users/${squat.email}`, { is_operator: false })).status,
  ).toBe(409);
});
