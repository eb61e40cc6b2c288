import type { Schemas } from './routes.js';

/** A resource's health, in the same words for every kind. */
export type Observed = Schemas['ObservedDto'];
export type Health = Observed['health'];

const DEFAULT_LOOK_EVERY_MS = 500;

/** It does not serve, or the last change to it could not be carried out. */
export const hasFailed = ({ health, error }: Observed): boolean =>
  health === 'failed' || error !== undefined;

/**
 * Reads a resource until it has settled, and resolves to it. Judge it by its `observed` then.
 * @param signal ends the wait, for instance `AbortSignal.timeout(60_000)`.
 */
export async function untilSettled<Resource extends { observed: Observed }>(
  read: () => Promise<Resource>,
  { signal, everyMs = DEFAULT_LOOK_EVERY_MS }: { signal?: AbortSignal; everyMs?: number } = {},
): Promise<Resource> {
  for (;;) {
    signal?.throwIfAborted();
    const resource = await read();
    if (resource.observed.settled) return resource;
    await new Promise((resolve) => setTimeout(resolve, everyMs));
  }
}
