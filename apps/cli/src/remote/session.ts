import type { Command } from 'commander';
import { Client } from '#client';
import { suggestion } from '#text';
import { EXIT, Failure } from '../failure.js';
import { remark } from '../terminal/print.js';
import type { Format } from '../terminal/print.js';
import { readProfile } from './profile.js';

const DEFAULT_SERVER = 'http://127.0.0.1:8080';
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

interface Globals {
  server?: string;
  tenant?: string;
  output: Format;
}

export interface Session {
  client: Client;
  format: Format;
  /** Undefined means the tenant that the key was made in. */
  tenantId?: string;
}

const fromEnv = (name: string) => process.env[name]?.trim() || undefined;

export function checkedKey(key: string): string {
  if (/^[!-~]+$/.test(key)) return key;
  throw new Failure('An API key is one word of plain ASCII characters, such as cyk_0f3a.');
}

export function serverOf(command: Command): string {
  const { server } = command.optsWithGlobals<Globals>();
  const given = (
    server ??
    fromEnv('CLOUDYARD_API_URL') ??
    readProfile().server ??
    DEFAULT_SERVER
  ).trim();
  const text = given.includes('://') ? given : `http://${given}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username && !url.password) {
    return url.origin + url.pathname.replace(/\/+$/, '');
  }
  throw new Failure(`The server must be a URL such as ${DEFAULT_SERVER}.`);
}

export async function findTenant(client: Client, ref: string) {
  const tenants = await client.with({ tenant: undefined }).all('GET /tenants');
  const wanted = ref.trim().toLowerCase();
  const tenant =
    tenants.find(({ id, slug }) => id === wanted || slug === wanted) ??
    tenants.find(({ name }) => name.toLowerCase() === wanted);
  if (tenant) return tenant;
  const advice = suggestion(
    ref,
    tenants.map(({ name }) => name),
  );
  throw new Failure(`You are in no tenant "${ref}".${advice}`, EXIT.notFound);
}

/** A saved key goes only to the server that it was saved for. */
export async function sessionOf(command: Command): Promise<Session> {
  const { tenant = fromEnv('CLOUDYARD_TENANT'), output: format } =
    command.optsWithGlobals<Globals>();
  const url = serverOf(command);
  const profile = readProfile();
  const ownKey = fromEnv('CLOUDYARD_KEY');
  const saved = profile.server === url && (ownKey ?? profile.key) === profile.key ? profile : {};
  const key = ownKey ? checkedKey(ownKey) : saved.key;
  const client = new Client({ url, key, onWarning: (it) => remark(`Warning: ${it}`) });
  let tenantId = tenant ?? saved.tenantId;
  if (tenantId && !UUID.test(tenantId)) tenantId = (await findTenant(client, tenantId)).id;
  return { client: client.with({ tenant: tenantId }), format, tenantId };
}
