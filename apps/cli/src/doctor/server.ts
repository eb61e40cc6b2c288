import { ApiError, Unreachable } from '#client';
import type { Client } from '#client';
import { findingsOf } from './finding.js';
import type { Finding } from './finding.js';

export async function checkServer(client: Client): Promise<Finding[]> {
  const { ok, note, fault } = findingsOf('server');
  try {
    const me = await client.call('GET /auth/me');
    const hosts = me.is_operator ? await client.all('GET /admin/hosts') : [];
    const workers = me.is_operator ? await client.call('GET /admin/workers') : undefined;
    return [
      ok(`${client.url} answers, and knows you as ${me.email}.`),
      ...(workers?.length === 0 ? [fault('No worker runs.', 'Start one with ROLE=worker.')] : []),
      ...hosts
        .filter(({ status }) => status !== 'ready')
        .map((it) =>
          fault(
            `The host ${it.name} is ${it.status}. ${it.status_reason}`,
            'Fix that on the host.',
          ),
        ),
      ...hosts.flatMap(({ name, warnings }) =>
        warnings.map(({ problem, remedy }) => note(`The host ${name}: ${problem}`, remedy)),
      ),
    ];
  } catch (error) {
    if (error instanceof Unreachable)
      return [note(error.message, 'Start it with "cloudyard up", or name another with --server.')];
    if (!(error instanceof ApiError)) throw error;
    return error.status === 401
      ? [note(`${client.url} answers, and you are not signed in.`, 'Run "cloudyard login".')]
      : [fault(error.message, `See ${client.url}/health/ready, and the server's log.`)];
  }
}
