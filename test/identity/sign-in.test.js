import { randomUUID } from 'node:crypto';
import { TOTP } from 'otpauth';
import { browserTest } from '../support/browser.js';
import { CLI, Terminal } from '../support/command.js';
import { button } from '../support/console.js';
import { eventually, longTest, PASSWORD, refusal, times, useCloud } from '../support/index.js';
import { browse, IdentityProvider } from '../support/oidc.js';
import { startCommand } from '../support/running-command.js';

const cloud = useCloud({ roles: ['api'], docker: false });
const statusOf = async (request) => (await request).status;
const saying = (status, text) => ({ status, message: expect.stringContaining(text) });
let owner;
beforeEach(async () => (owner = await cloud.newUser()));

describe('single sign-on', () => {
  const provider = new IdentityProvider();
  let anonymous;
  beforeAll(async () => {
    const settings = await provider.listen();
    const { url } = await cloud.spawn('api', { ...settings, CLOUDYARD_SIGNUP: 'invite' });
    provider.serve(url);
    anonymous = cloud.anonymous.with({}, url);
  });
  afterAll(() => provider.close());
  beforeEach(() => {
    const email = `${randomUUID().slice(0, 8)}@example.com`;
    provider.person = { sub: randomUUID(), name: 'Ada', email, email_verified: true };
    provider.tamper = undefined;
  });

  const invite = () =>
    owner.post(`/tenants/${owner.tenantId}/invitations`, {
      email: provider.person.email,
      role: 'developer',
    });
  /** Resolves to what `finish` takes. */
  async function authorize(editUrl = (url) => url) {
    const { authorization_url: url, secret } = await anonymous.post('/auth/sso/start');
    return { secret, answer: (await browse(editUrl(url))).at(-1).search.slice(1) };
  }
  const finish = (body) => anonymous.try.post('/auth/sso/finish', body);
  const signIn = async (more) => finish({ ...(await authorize()), ...more });
  /** Runs a command, and opens the page that it prints. Resolves to the addresses that the browser saw. */
  async function runWithBrowser({ env }, ...args) {
    const command = startCommand([process.execPath, CLI, ...args], env);
    const [url] = await eventually(() => /^http.*\n/m.exec(command.text) ?? false);
    const visited = await browse(url.trim());
    expect([await command.exited, command.text]).toEqual([0, expect.any(String)]);
    return visited;
  }

  test('an invited person signs in with the command, and no key or secret is in any address', async () => {
    expect(refusal(await signIn())).toMatchObject(saying(403, 'by invitation'));
    await invite();
    const cli = new Terminal(anonymous);
    const visited = await runWithBrowser(cli, 'login', '--sso');
    expect(visited[0].searchParams.get('code_challenge_method')).toBe('S256');
    expect(visited.join()).not.toMatch(/cy[ko]_/);
    const me = await cli.json('whoami');
    expect(me).toMatchObject({
      email: provider.person.email,
      tenant_id: owner.tenantId,
      role: 'developer',
    });
    expect(await cli.json('tenant list')).toHaveLength(1);

    provider.person.email = 'married@example.com';
    expect((await signIn()).body.data.user.id).toBe(me.id);
    await cloud.operator.post(`/admin/users/${me.id}/disable`);
    expect(refusal(await signIn())).toMatchObject(saying(401, 'disabled'));
  });

  test('an email address never leads into an account, and only its user can link one', async () => {
    provider.person.email = owner.email;
    expect(refusal(await signIn())).toMatchObject(saying(409, 'not linked'));
    provider.person.email_verified = false;
    expect(refusal(await signIn())).toMatchObject(saying(403, 'not verified'));

    const cli = new Terminal(owner.with({}, anonymous.url));
    await runWithBrowser(cli, 'sso', 'link');
    expect((await signIn()).body.data.user.id).toBe(owner.userId);
    const [link] = await cli.json('sso list');
    expect(link).toMatchObject({ issuer: provider.issuer, subject: provider.person.sub });
    await cli.run(`sso unlink ${link.id}`);
    expect(await statusOf(signIn())).toBe(403);
  });

  test("an unverified address gets its invitation only with the invitation's token", async () => {
    const { token } = await invite();
    provider.person.email_verified = false;
    expect(await statusOf(signIn())).toBe(403);
    const { body } = await signIn({ invitation_token: token });
    expect(body.data.user.tenant_id).toBe(owner.tenantId);
  });

  test('a replayed, swapped, forged or late answer is refused', async () => {
    await invite();
    const good = await authorize();
    const twice = await times(2, () => statusOf(finish(good)));
    expect(twice.sort()).toEqual([200, 401]);
    const keys = () => cloud.sql('SELECT id FROM api_keys ORDER BY id');
    const before = await keys();
    const refused = async (body, text) =>
      expect(refusal(await finish(body))).toMatchObject(saying(401, text));
    const codeIn = ({ answer }) => /code=[^&]+/.exec(answer)[0];
    const withCode = (own, code) => ({ ...own, answer: own.answer.replace(codeIn(own), code) });

    await refused(good, 'is finished');
    expect(await statusOf(anonymous.try.get(`/auth/sso/callback?${good.answer}`))).toBe(401);
    await refused({ ...(await authorize()), answer: (await authorize()).answer }, '"state"');
    for (const code of [codeIn(good), codeIn(await authorize()), 'code=made-up']) {
      await refused(withCode(await authorize(), code), 'invalid_grant');
    }
    await refused(await authorize((url) => url.replace(/nonce=\w+/, 'nonce=other')), '"nonce"');
    const foreign = await authorize();
    await refused({ ...foreign, answer: foreign.answer.replace('iss=', 'iss=x') }, '"iss"');

    provider.tamper = (tokens) => {
      const [header, payload, signature] = tokens.id_token.split('.');
      const claims = { ...JSON.parse(Buffer.from(payload, 'base64url')), sub: 'someone else' };
      const forged = Buffer.from(JSON.stringify(claims)).toString('base64url');
      return { ...tokens, id_token: [header, forged, signature].join('.') };
    };
    await refused(await authorize(), 'signature');
    provider.person = undefined;
    await refused(await authorize(), 'access_denied');
    const late = await authorize();
    await cloud.sql(`UPDATE sso_attempts SET expires_at = now() - interval '1 second'`);
    await refused(late, 'minutes old');
    expect(await keys()).toEqual(before);
  });

  test('without a provider, a sign-in says so', async () => {
    expect(refusal(await cloud.anonymous.try.post('/auth/sso/start'))).toMatchObject(
      saying(409, 'no single sign-on'),
    );
  });

  browserTest(
    'the console signs in at the provider',
    async (page) => {
      await invite();
      await page.goto(anonymous.url);
      await button(page, 'Use single sign-on').click();
      await page.getByRole('heading', { name: 'Quota' }).waitFor();
      expect(page.url()).not.toContain('code=');
    },
    longTest,
  );
});

describe('a second factor', () => {
  let totp, recoveryCodes, firstCode;
  const logIn = (code) =>
    cloud.anonymous.try.post('/auth/login', { email: owner.email, password: PASSWORD, code });
  /** The next period's code is accepted too, and is later than the one that confirmed. */
  const nextCode = () => totp.generate({ timestamp: Date.now() + 30_000 });
  beforeEach(async () => {
    totp = new TOTP({ secret: (await owner.post('/auth/totp', { password: PASSWORD })).secret });
    firstCode = totp.generate();
    ({ recovery_codes: recoveryCodes } = await owner.post('/auth/totp/confirm', {
      code: firstCode,
    }));
  });

  test('a login needs a code, and each code and recovery code works once', async () => {
    expect(refusal(await logIn())).toMatchObject({ status: 401, details: { needs_code: true } });
    expect(await statusOf(logIn(firstCode))).toBe(401);
    for (const code of [nextCode(), recoveryCodes[0].toUpperCase()]) {
      expect((await times(2, () => statusOf(logIn(code)))).sort()).toEqual([200, 401]);
    }
    expect(await owner.get('/auth/totp')).toEqual({ status: 'on', recovery_codes_left: 9 });
    const [{ row }] = await cloud.sql(
      'SELECT own::text AS row FROM second_factors own WHERE id = $1',
      [owner.userId],
    );
    for (const secret of [
      totp.secret.base32,
      recoveryCodes[1],
      recoveryCodes[1].replaceAll('-', ''),
    ]) {
      expect(row).not.toContain(secret);
    }

    const renewed = await owner.post('/auth/totp/recovery-codes', { code: recoveryCodes[1] });
    expect(await statusOf(owner.try.post('/auth/totp/disable', { code: recoveryCodes[2] }))).toBe(
      403,
    );
    await owner.post('/auth/totp/disable', { code: renewed.recovery_codes[0] });
    expect(await statusOf(logIn())).toBe(200);
  });

  test('five wrong codes stop the guessing, through a password reset too, until an operator steps in', async () => {
    await times(5, () => logIn('not a code'));
    const { token } = await cloud.operator.post('/admin/password-resets', { email: owner.email });
    await cloud.anonymous.post('/auth/reset-password', { token, new_password: PASSWORD });
    expect(refusal(await logIn(nextCode()))).toMatchObject(saying(401, '5 wrong codes'));
    await new Terminal(cloud.operator).run(`admin reset-totp ${owner.email} --yes`);
    expect(await statusOf(logIn())).toBe(200);
  });

  test('the command enrolls with the password, and asks for the code at a terminal', async () => {
    owner = await cloud.newUser();
    const cli = new Terminal(owner);
    expect((await cli.typing('wrong').try('totp enroll')).stderr).toContain('password is wrong');
    totp = new TOTP({ secret: (await cli.typing(PASSWORD).json('totp enroll')).secret });
    expect(await statusOf(logIn())).toBe(200);
    expect(
      (await cli.run(`totp confirm ${totp.generate()}`)).match(/(\w{4}-){3}\w{4}/g),
    ).toHaveLength(10);

    const fresh = new Terminal(cloud.anonymous);
    expect((await fresh.typing(PASSWORD).try(`login ${owner.email}`)).stderr).toContain('--code');
    const line = `${process.execPath} ${CLI} login ${owner.email}`;
    const login = startCommand(
      ['script', '--quiet', '--return', '--command', line, '/dev/null'],
      fresh.env,
    );
    for (const [prompt, typed] of [
      ['Password:', PASSWORD],
      ['Code from', nextCode()],
    ]) {
      await eventually(() => login.text.includes(prompt));
      login.type(`${typed}\r`);
    }
    expect(await login.exited).toBe(0);
    expect(await fresh.json('whoami')).toMatchObject({ email: owner.email });
  });

  browserTest(
    'the console asks for the code',
    async (page) => {
      await page.goto(cloud.api.url);
      await page.getByLabel('Email').fill(owner.email);
      await page.getByLabel('Password').fill(PASSWORD);
      await page.keyboard.press('Enter');
      await page.getByLabel('Code').fill(nextCode());
      await page.keyboard.press('Enter');
      await page.getByRole('heading', { name: 'Quota' }).waitFor();
    },
    longTest,
  );
});
