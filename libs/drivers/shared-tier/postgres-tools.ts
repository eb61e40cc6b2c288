import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { codeOf, currentContext, SECOND_MS } from '#platform';
import { CONNECT_TIMEOUT_MS } from './server-admin.js';
import { outputOf, sendTo } from './tool-streams.js';

const MAX_STDERR_CHARACTERS = 2000;
/**
 * The tenant's role owns everything that is restored, and can use neither tablespaces nor
 * subscriptions.
 */
const PORTABLE = ['owner', 'tablespaces', 'subscriptions'].map((what) => `--no-${what}`);

export interface ToolTarget {
  url: string;
  /** The server's major version. */
  version: string;
}

/**
 * Prefers the tool of the server's own version. An older pg_dump refuses the server, and a newer
 * pg_restore may send SQL that the server does not know.
 */
const pathOf = (tool: string, version: string) =>
  [`/usr/lib/postgresql/${version}/bin/${tool}`, `/usr/pgsql-${version}/bin/${tool}`].find(
    existsSync,
  ) ?? tool;

/** `failure` resolves once the tool has ended, and never rejects. */
function start(tool: string, { url, version }: ToolTarget, args: string[]) {
  const { signal } = currentContext();
  signal?.throwIfAborted();
  const target = new URL(url);
  const env = {
    PATH: process.env.PATH,
    PGPASSWORD: decodeURIComponent(target.password),
    PGCONNECT_TIMEOUT: `${CONNECT_TIMEOUT_MS / SECOND_MS}`,
  };
  target.password = '';
  const all = [`--dbname=${target.href}`, '--no-password', '--format=custom', ...PORTABLE, ...args];
  const child = spawn(pathOf(tool, version), all, { env, signal });

  let stderr = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    stderr = (stderr + text).slice(0, MAX_STDERR_CHARACTERS);
  });
  const failure = new Promise<Error | undefined>((resolve) => {
    const advice = `An operator must install ${tool} of PostgreSQL ${version} on every worker.`;
    child.on('error', (error) => resolve(codeOf(error) === 'ENOENT' ? new Error(advice) : error));
    child.on('close', (code) => {
      if (stderr.includes('server version mismatch')) resolve(new Error(advice));
      else resolve(code === 0 ? undefined : new Error(stderr.trim() || `${tool} was killed.`));
    });
  });
  return { child, failure };
}

/** The stream ends without an error only if the dump is complete. */
export async function* pgDump(target: ToolTarget, snapshot: string): AsyncGenerator<Buffer> {
  const tool = start('pg_dump', target, [
    '--lock-wait-timeout=60s',
    '--encoding=UTF8',
    `--snapshot=${snapshot}`,
  ]);
  try {
    yield* outputOf(tool);
  } finally {
    tool.child.kill();
  }
}

export async function pgRestore(target: ToolTarget, owner: string, chunks: AsyncIterable<Buffer>) {
  // Without row security enabled, pg_restore cannot refresh a view of a table that forces row
  // security.
  const options = ['--exit-on-error', '--enable-row-security', `--role=${owner}`];
  const tool = start('pg_restore', target, options);
  try {
    await sendTo(tool, chunks);
  } finally {
    tool.child.kill();
  }
}
