import type { DatabaseProxySpec } from '#drivers';
import { electsItsPrimary, ENGINES, isDatabaseEngine } from '#engines';
import { hasCurrentData } from '../../../datastore.entity.js';
import { addressOf } from '../set-context.js';
import type { SetContext } from '../set-context.js';

type Members = Pick<SetContext, 'set' | 'primary' | 'members'>;

/** Neither a member whose data was given up, nor a primary that is stepping down, may get a client. */
const electableOf = ({ set, primary, members }: Members) =>
  members.filter((member) =>
    member === primary
      ? set.primaryChange?.phase !== 'electing'
      : member.servedDataGeneration === null || hasCurrentData(member),
  );

/** Undefined for a cache, which has no proxy. */
export function proxySpecOf({ set, primary, members }: Members): DatabaseProxySpec | undefined {
  if (!isDatabaseEngine(set.engine)) return undefined;
  const replicated = members.length > 1 ? members : [];
  return {
    engine: set.engine,
    port: ENGINES[set.engine].port,
    primary: addressOf(primary),
    watched: (electsItsPrimary(set) ? electableOf({ set, primary, members }) : replicated).map(
      addressOf,
    ),
  };
}
