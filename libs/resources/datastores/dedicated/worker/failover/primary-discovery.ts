import { Injectable } from '@nestjs/common';
import type { ServerStatus } from '#drivers';
import { quote } from '#platform';
import type { Run } from '#reconcile';
import { Datastore } from '../../../datastore.entity.js';
import { isChoosingPrimary } from '../../../replica-set.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { MemberServers } from '../members/member-servers.js';
import { hostOf } from '../set-context.js';
import type { SetContext } from '../set-context.js';

const RESTORED = 'The control database has gone back in time';

/** What a member's server says of its role. With a generation and no reading, it is still starting. */
interface RoleReport {
  datastore: Datastore;
  dataGeneration?: number;
  reading?: ServerStatus;
}

/** Why it cannot be told which member is the primary, if it cannot. */
export function ambiguityOf(context: SetContext, reports: RoleReport[]): string | undefined {
  const { set, primary } = context;
  const writers = reports.filter(({ reading }) => reading?.isWritable);
  if (writers.some(({ datastore }) => datastore.promotedToSetId))
    return 'A replica is being promoted.';
  if (writers.length > 1) {
    const names = writers.map(({ datastore }) => quote(datastore.name)).join(' and ');
    return `${RESTORED}, and ${names} take writes. Promote the replica again, or delete it.`;
  }
  if (writers[0]?.datastore === primary) return undefined;

  const silent = reports.find(({ datastore, dataGeneration, reading }) => {
    const { isAway, isLost } = hostOf(context, datastore);
    if (datastore === primary) return writers.length > 0 && isAway && !isLost;
    return writers.length === 0 && (isAway || (dataGeneration !== undefined && !reading));
  });
  if (silent)
    return `${RESTORED}, and ${quote(silent.datastore.name)} has not said whether it leads.`;

  const isDemoted = reports.some(({ datastore, reading }) => datastore === primary && reading);
  if (writers.length > 0 || !isDemoted || isChoosingPrimary(set) || !primary.isExpectedUp)
    return undefined;
  return `${RESTORED}, and does not know the server that leads. An operator must see to its orphans.`;
}

/**
 * After the control database has gone back in time, its rows may name a primary that has since been
 * replaced. Obeying them would have the real one copied anew, so the servers are asked first.
 */
@Injectable()
export class PrimaryDiscovery {
  constructor(
    private readonly replicaSets: ReplicaSetStore,
    private readonly servers: MemberServers,
  ) {}

  /** Resolves to why the set must be left as it is, or to nothing once the rows are true again. */
  async run(context: SetContext): Promise<string | undefined> {
    const { run, set, members } = context;
    const reports: RoleReport[] = await Promise.all(
      members.map(async (datastore) => ({ datastore, ...(await this.servers.probe(datastore)) })),
    );
    const writers = reports
      .filter(({ reading }) => reading?.isWritable)
      .map(({ datastore }) => datastore);
    for (const writer of writers)
      await this.replicaSets.updateMember(run, writer, { isStreaming: false });
    const ambiguity = ambiguityOf(context, reports);
    if (ambiguity) return ambiguity;

    await run.write(async () => {
      await this.replicaSets.lock(set.id);
      for (const report of reports) await this.adoptDataGeneration(run, report);
      await this.replicaSets.updateSet(run, set, { isPrimaryUnknown: false });
      const [writer] = writers;
      if (writer && writer !== context.primary) await this.adoptPrimary(context, writer);
    });
    return undefined;
  }

  private async adoptDataGeneration(run: Run, report: RoleReport): Promise<void> {
    const { datastore, dataGeneration = 0, reading } = report;
    if (dataGeneration <= datastore.dataGeneration) return;
    const servedDataGeneration = reading ? dataGeneration : datastore.servedDataGeneration;
    await this.replicaSets.updateMember(run, datastore, { dataGeneration, servedDataGeneration });
  }

  private async adoptPrimary({ run, set, primary }: SetContext, writer: Datastore): Promise<void> {
    await this.replicaSets.updateSet(run, set, {
      primaryId: writer.id,
      primaryChange: null,
      lagSamples: [],
      isFailoverLossless: false,
    });
    await this.replicaSets.updateMember(run, writer, { followsPrimary: true, lagMs: null });
    const reason = `${RESTORED}, and this server takes the writes.`;
    await this.replicaSets.recordEvent(writer, 'failover', {
      former_primary_id: primary.id,
      reason,
    });
  }
}
