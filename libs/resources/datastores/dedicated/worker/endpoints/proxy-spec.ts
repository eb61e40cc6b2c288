import type { DatabaseProxySpec } from '#drivers';
import { ENGINES, isDatabaseEngine } from '#engines';
import { addressOf } from '../set-context.js';
import type { SetContext } from '../set-context.js';

type Members = Pick<SetContext, 'set' | 'primary' | 'members'>;

/** Undefined for a cache, which has no proxy. */
export function proxySpecOf({ set, primary, members }: Members): DatabaseProxySpec | undefined {
  if (!isDatabaseEngine(set.engine)) return undefined;
  return {
    engine: set.engine,
    port: ENGINES[set.engine].port,
    primary: addressOf(primary),
    watched: members.length > 1 ? members.map(addressOf) : [],
  };
}
