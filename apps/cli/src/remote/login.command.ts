import type { Command } from 'commander';
import { ApiError, Client } from '#client';
import { EXIT, Failure } from '../failure.js';
import { readText } from '../files.js';
import { print, remark } from '../terminal/print.js';
import { ask, askHidden, canAsk } from '../terminal/prompts.js';
import { profilePath, readProfile, writeProfile } from './profile.js';
import type { Profile } from './profile.js';
import { checkedKey, findTenant, serverOf, sessionOf } from './session.js';

/** Never from an argument, which the shell's history and other users' `ps` would show. */
const secret = async (what: string) =>
  canAsk() ? askHidden(what) : (await readText('-')).replace(/\r?\n$/, '');

async function credentialsFor(client: Client, given?: string): Promise<Profile> {
  const ownKey = process.env.CLOUDYARD_KEY?.trim();
  if (ownKey && !given) return { key: checkedKey(ownKey) };
  const email = given ?? (canAsk() ? await ask('Email, or nothing to use an API key:') : '');
  if (!email) return { key: checkedKey((await secret('API key:')).trim()) };
  const body = { email, password: await secret('Password:') };
  const { api_key: key, api_key_id: keyId } = await client.call('POST /auth/login', { body });
  return { key, keyId };
}

async function logIn(email: string | undefined, _: object, command: Command): Promise<void> {
  const server = serverOf(command);
  const client = new Client({ url: server });
  await client.call('GET /health/live');
  try {
    const credentials = await credentialsFor(client, email);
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
    .summary('Sign in, with a password or an API key')
    .description(
      'Sign in. Without an email it takes an API key, from CLOUDYARD_KEY if that is set. ' +
        'Without a terminal, the password or the key is read from standard input.',
    )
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
