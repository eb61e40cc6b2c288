import { setTimeout as sleep } from 'node:timers/promises';
import { Unreachable } from '#client';
import type { Client, Schemas } from '#client';

/** An api that restarts, or a proxy that ends a silent answer, breaks the log off. */
const RECONNECT_MS = 500;

/**
 * Passes a build's log to `write` as it comes, each piece once. Resolves to the build when it has
 * ended, whether or not it succeeded. The text is the Dockerfile's own, so a terminal needs `printable`.
 */
export async function followBuild(
  client: Client,
  id: string,
  write: (text: string) => unknown,
): Promise<Schemas['BuildDto']> {
  const path = { id };
  for (let written = 0; ; await sleep(RECONNECT_MS)) {
    let read = 0;
    try {
      for await (const text of client.stream('GET /builds/{id}/logs', { path })) {
        const fresh = text.slice(Math.max(0, written - read));
        written = Math.max(written, (read += text.length));
        if (fresh) await write(fresh);
      }
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error;
      // This rejects if the api stays away.
      await client.call('GET /builds/{id}', { path });
      continue;
    }
    const build = await client.call('GET /builds/{id}', { path });
    if (build.finished_at) return build;
  }
}
