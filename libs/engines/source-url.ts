import type { ClientTarget, Engine } from './engine.js';

/** A server that a database is copied from. */
export interface SourceServer extends Pick<
  ClientTarget,
  'host' | 'port' | 'username' | 'password' | 'database'
> {
  /** One of the engine's `sslModes`. */
  sslMode: string;
}

const HOST = /^[a-z\d_][\w.-]{0,252}$/i;

function decoded(part: string): string | undefined {
  try {
    const text = decodeURIComponent(part);
    return /\p{Cc}/u.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
}

/**
 * Reads the URL of a server of this engine.
 * @param errorOf makes the error from a fault. No fault quotes the URL, since that holds a password.
 */
export function sourceServerOf(
  { urlSchemes, port, dumps }: Engine,
  text: string,
  errorOf: (fault: string) => Error,
): SourceServer {
  const form = `${urlSchemes[0]}://user:password@host/database`;
  const url = URL.canParse(text.trim()) ? new URL(text.trim()) : undefined;
  if (url && /^https?:$/.test(url.protocol))
    throw errorOf("must be a database server's. To import a file, download it, and upload it");
  const [username, password, database] = [url?.username, url?.password, url?.pathname.slice(1)].map(
    (part) => decoded(part ?? ''),
  );
  const isWhole = url && !url.hash && HOST.test(url.hostname) && password !== undefined;
  if (!isWhole || !username || !database)
    throw errorOf(`must have the form ${form}, with special characters percent-encoded`);
  if (!urlSchemes.includes(url.protocol.slice(0, -1)))
    throw errorOf(`must be that of a server of this database's engine: ${form}`);

  const modes = dumps?.sslModes ?? [];
  const sslMode = url.searchParams.get('sslmode') ?? 'prefer';
  if ([...url.searchParams.keys()].some((name) => name !== 'sslmode') || !modes.includes(sslMode))
    throw errorOf(`can have only the parameter sslmode, which is one of ${modes.join(', ')}`);
  return {
    host: url.hostname,
    port: Number(url.port || port),
    username,
    password,
    database,
    sslMode,
  };
}
