import type { Command } from 'commander';
import { ApiError, Client } from '#client';
import type { Schemas } from '#client';
import { EXIT, Failure } from '../failure.js';
import { readText } from '../files.js';
import { print, remark } from '../terminal/print.js';
import { ask, askHidden, canAsk } from '../terminal/prompts.js';
import { profilePath, readProfile, writeProfile } from './profile.js';
import type { Profile } from './profile.js';
import { checkedKey, findTenant, serverOf, sessionOf } from './session.js';
import { signInWithBrowser } from './single-sign-on.js';

interface LoginOptions {
  sso?: boolean;
  code?: string;
  invitationToken?: string;
}

/** Never from an argument, which the shell's history and other users' `ps` would show. */
const secret = async (what: string) =>
  canAsk() ? askHidden(what) : (await readText('-')).replace(/\r?\n$/, '');

const profileOf = (session: Schemas['SessionDto']): Profile => ({
  key: session.api_key,
  keyId: session.api_key_id,
});

async function logInWithPassword(client: Client, email: string, options: LoginOptions) {
  const { code, invitationToken } = options;
  const body = { email, password: await secret('Password:'), invitation_token: invitationToken };
  try {
    return await client.call('POST /auth/login', { body: { ...body, code } });
  } catch (error) {
    if (code || !(error instanceof ApiError) || !error.details.needs_code) throw error;
    if (!canAsk()) throw new Failure(`${error.message} Give it with --code.`, EXIT.notAllowed);
    const typed = await ask('Code from your authenticator, or a recovery code:');
    return client.call('POST /auth/login', { body: { ...body, code: typed } });
  }
}

async function credentialsFor(
  client: Client,
  given: string | undefined,
  options: LoginOptions,
): Promise<Profile> {
  if (options.sso) {
    if (given) throw new Failure('With --sso, the provider asks who you are. Leave the email out.');
    return profileOf(
      await signInWithBrowser(client, 'POST /auth/sso/start', options.invitationToken),
    );
  }
  const ownKey = process.env.CLOUDYARD_KEY?.trim();
  if (ownKey && !given) return { key: checkedKey(ownKey) };
  const email = given ?? (canAsk() ? await ask('Email, or nothing to use an API key:') : '');
  if (!email) return { key: checkedKey((await secret('API key:')).trim()) };
  return profileOf(await logInWithPassword(client, email, options));
}

async function logIn(
  email: string | undefined,
  options: LoginOptions,
  command: Command,
): Promise<void> {
  const server = serverOf(command);
  const client = new Client({ url: server });
  await client.call('GET /health/live');
  try {
    const credentials = await credentialsFor(client, email, options);
    const me = await client.with({ key: credentials.key }).call('GET /auth/me');
    writeProfile({ server, ...credentials });
    remark(`Signed in to ${server} as ${me.email}. The key is kept in ${profilePath()}.`);
  } catch (error) {
    const isRefusal = error instanceof ApiError && error.status === 401;
    throw isRefusal ? new Failure(error.message, EXIT.notAllowed) : error;
  }
}

async function logOut(): Promise<void> {
  const { server: url, key, keyId: id } = readProfile();
  writeProfile({ server: url });
  remark('The key has been forgotten here.');
  if (!url || !id) return;
  await new Client({ url, key })
    .call('DELETE /auth/keys/{id}', { path: { id } })
    .catch((error: unknown) => {
      const isDeadAlready = error instanceof ApiError && error.status === 401;
      if (!isDeadAlready) throw error;
    });
}

export function addLogin(program: Command): void {
  program
    .command('login [email]')
    .summary('Sign in, with a password, single sign-on or an API key')
    .description(
      'Sign in. Without an email it takes an API key, from CLOUDYARD_KEY if that is set. ' +
        'Without a terminal, the password or the key is read from standard input.',
    )
    .option('--sso', "Sign in with a browser, at the installation's OpenID provider")
    .option(
      '--code <code>',
      "Your authenticator's code, or a recovery code. By default it is asked for",
    )
    .option('--invitation-token <token>', 'Accept this invitation')
    .action(logIn);
  program
    .command('logout')
    .description('Forget the key, and revoke it if a login made it')
    .action(logOut);
}

export function addTenantUse(tenant: Command): void {
  tenant
    .command('use <name>')
    .description('Act in this tenant from now on')
    .action(async (ref: string, _: object, command: Command) => {
      const { client, format } = await sessionOf(command);
      const profile = readProfile();
      if (profile.server !== client.url || !profile.key) {
        throw new Failure('Run "cloudyard login" first, or set CLOUDYARD_TENANT.', EXIT.notAllowed);
      }
      const { id, name } = await findTenant(client, ref);
      writeProfile({ ...profile, tenantId: id });
      print(format, { message: `You now act in "${name}".` }, { schema: 'MessageDto' });
    });
}

export function addSsoLink(sso: Command): void {
  sso
    .command('link')
    .description('Sign in at the provider, so that your account there signs in as you from now on')
    .action(async (_: object, command: Command) => {
      const { client, format } = await sessionOf(command);
      const { user, api_key_id: id } = await signInWithBrowser(client, 'POST /auth/sso/links');
      await client.call('DELETE /auth/keys/{id}', { path: { id } });
      const message = `That account now signs in as ${user.email}.`;
      print(format, { message }, { schema: 'MessageDto' });
    });
}

export function addTotpEnroll(totp: Command): void {
  totp
    .command('enroll')
    .summary('Add a second factor')
    .description(
      'Add a second factor. Without a terminal, the password is read from standard input, and ' +
        '"totp confirm" takes the first code.',
    )
    .action(async (_: object, command: Command) => {
      const { client, format } = await sessionOf(command);
      const body = { password: await secret('Password:') };
      print(format, await client.call('POST /auth/totp', { body }), { schema: 'TotpSecretDto' });
      if (!canAsk())
        return remark('Add it to an authenticator. Then run "cloudyard totp confirm CODE".');
      const code = await ask('Add it to an authenticator, and type the code that it shows:');
      const codes = await client.call('POST /auth/totp/confirm', { body: { code } });
      print(format, codes, { schema: 'RecoveryCodesDto' });
      remark('Keep these apart from the authenticator. Each works once in place of its code.');
    });
}
