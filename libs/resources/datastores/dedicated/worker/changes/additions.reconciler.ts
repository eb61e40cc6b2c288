import { Injectable } from '@nestjs/common';
import { DatabaseServers, nameOf } from '#drivers';
import { ENGINES } from '#engines';
import { messageOf, Outage } from '#platform';
import { sanitizeReason } from '#reconcile';
import type { Addition, ReplicaSet } from '../../../replica-set.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { OWNERS } from '../endpoints/endpoint-addresses.js';
import { onHostOf } from '../set-context.js';
import type { SetContext, Unfinished } from '../set-context.js';

/** After a change of primary too, since a failover can lose the latest of them. */
function needsSync({
  engine,
  addedDatabases,
  addedRoles,
  additionsError,
  primaryChange,
}: ReplicaSet) {
  if (!ENGINES[engine].hasAddedRoles) return false;
  if (!addedDatabases || additionsError) return true;
  return [...addedDatabases, ...addedRoles].some(
    ({ status }) => status !== 'READY' || primaryChange,
  );
}

/** `current` once the server has what `applied` asked for. A request since then is still to be carried out. */
function settled<Item extends Addition>(current: Item[], applied: Item[]): Item[] {
  return current.flatMap((item) => {
    if (!applied.some(({ name, status }) => name === item.name && status === item.status))
      return item;
    return item.status === 'DELETING' ? [] : { ...item, status: 'READY' };
  });
}

/** Has the primary make and drop the added databases and roles that its plan lists. */
@Injectable()
export class AdditionsReconciler {
  constructor(
    private readonly servers: DatabaseServers,
    private readonly replicaSets: ReplicaSetStore,
  ) {}

  /** The primary has applied its plan. A statement that fails here does not make the server any less healthy. */
  async reconcile(context: SetContext): Promise<Unfinished> {
    const { run, set, primary } = context;
    if (!needsSync(set)) return [];
    try {
      const { databases = '' } = await onHostOf(primary, () =>
        this.servers.command(nameOf(OWNERS.server(primary)), 'sync_access'),
      );
      await this.record(context, databases.split(' ').filter(Boolean));
      // Its next plan lists the databases that it has just reported.
      return set.addedDatabases ? [] : ['Its databases have been listed.'];
    } catch (error) {
      if (error instanceof Outage) throw error;
      const additionsError = sanitizeReason(messageOf(error));
      await this.replicaSets.updateSet(run, set, { additionsError });
      return [additionsError];
    }
  }

  private record({ run, set: applied }: SetContext, found: string[]): Promise<void> {
    return run.write(async () => {
      const { set } = await this.replicaSets.lock(applied.id);
      const addedDatabases = set.addedDatabases
        ? settled(set.addedDatabases, applied.addedDatabases ?? [])
        : found.map((name) => ({ name, status: 'READY' }) as const);
      // A restored copy may be from before the database of one of its source's roles.
      const names = [null, ...addedDatabases.map(({ name }) => name)];
      const addedRoles = settled(set.addedRoles, applied.addedRoles).filter(
        ({ database, status }) => names.includes(database) || status === 'DELETING',
      );
      await this.replicaSets.updateSet(run, set, {
        addedDatabases,
        addedRoles,
        additionsError: null,
      });
    });
  }
}
