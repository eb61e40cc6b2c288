import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { z } from 'zod';
import { BootError, hasCode, messageOf } from '#platform';

const CONFIG = z.object({ currentContext: z.string().optional() });
const CONTEXT = z.object({ Endpoints: z.object({ docker: z.object({ Host: z.string() }) }) });
const ADVICE = 'Set DOCKER_HOST to the engine to use, or DOCKER_CONTEXT=default.';

function readJson<T>(file: string, schema: z.ZodType<T>): T | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(file, 'utf8')));
  } catch (error) {
    // The docker command, too, goes on without a file that it may not read.
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'EACCES')) return undefined;
    const why = error instanceof z.ZodError ? 'Docker did not write it' : messageOf(error);
    throw new BootError(`${file} cannot be used: ${why}.\n${ADVICE}`);
  }
}

/** The socket of the current Docker context, or undefined for the default context. */
export function socketOfDockerContext(env: NodeJS.ProcessEnv): string | undefined {
  const folder = env.DOCKER_CONFIG || join(homedir(), '.docker');
  const name = env.DOCKER_CONTEXT || readJson(join(folder, 'config.json'), CONFIG)?.currentContext;
  if (!name || name === 'default') return undefined;

  const file = join(folder, 'contexts', 'meta', hash('sha256', name), 'meta.json');
  const host = readJson(file, CONTEXT)?.Endpoints.docker.Host;
  if (!host) throw new BootError(`There is no Docker context "${name}".\n${ADVICE}`);
  // Cloudyard changes its host's firewall, so only an explicit setting may name another machine.
  if (!/^(unix|npipe):/.test(host)) {
    throw new BootError(
      `The Docker context "${name}" is not a local socket, but ${host}.\n${ADVICE}`,
    );
  }
  return host;
}
