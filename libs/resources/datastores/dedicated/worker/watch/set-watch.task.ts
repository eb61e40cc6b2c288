import { Injectable } from '@nestjs/common';
import { DatabaseProxies, DatabaseServers, nameOf } from '#drivers';
import type { ServerStatus } from '#drivers';
import { databaseNow, log, SECOND_MS, within } from '#platform';
import { LeaderTask, Ledger, Polls } from '#reconcile';
import type { Term } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { Datastore } from '../../../datastore.entity.js';
import { REPLICA_SET } from '../../../replica-set.entity.js';
import type { ReplicaSetRows } from '../../../worker/backend.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { hostIdOf } from '../../host-id.js';
import { OWNERS } from '../endpoints/endpoint-addresses.js';
import { proxySpecOf } from '../endpoints/proxy-spec.js';
import { onHostOf } from '../set-context.js';
import { LagRecorder } from './lag-recorder.js';
import { expectedStatusIn, isSteady } from './steady-state.js';

/** A set without replicas only has to notice a full disk, or a server that hangs. */
const ROUNDS_PER_LONE_POLL = 4;
/** A primary that is slow to answer may be lost, and a failover counts its loss from the first run. */
const PATIENCE_MS = SECOND_MS / 2;

/**
 * Polls the servers and the proxy of each steady replica set. It records how far the replicas are
 * behind, and makes the set due if anything else differs from its rows.
 */
@Injectable()
export class SetWatchTask extends LeaderTask {
  readonly everyMs = 1.5 * SECOND_MS;
  private readonly polls = new Polls('a database');
  private round = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly hosts: KnownHosts,
    private readonly replicaSets: ReplicaSetStore,
    private readonly servers: DatabaseServers,
    private readonly proxies: DatabaseProxies,
    private readonly lag: LagRecorder,
  ) {
    super();
  }

  async perform(term: Term): Promise<void> {
    const withLone = this.round++ % ROUNDS_PER_LONE_POLL === 0;
    for (const rows of (await this.replicaSets.findRunning(withLone)).filter(isSteady)) {
      const { id } = rows.set;
      if (!this.polls.isUnderWay(id)) this.polls.start([id], term, () => this.poll(rows, term));
    }
  }

  private async poll(rows: ReplicaSetRows, term: Term): Promise<void> {
    const { set, members } = rows;
    const nudge = () => this.ledger.nudge(REPLICA_SET.name, [set.id]);
    // A poll counts as a worker's contact, which a primary on a host that is given up must not get.
    if (![set, ...members].every((part) => this.hosts.isAvailable(hostIdOf(part)))) return nudge();

    const askedMs = databaseNow().getTime();
    const asking = this.ask(rows);
    if (members.length > 1) await within(PATIENCE_MS, asking, () => new Error('slow')).catch(nudge);
    const statuses = await asking;
    if (!statuses) return nudge();
    if (members.length > 1) await this.lag.record(rows, statuses, askedMs, term);
  }

  /** Resolves to each member's status by id, or to undefined unless all is as the rows say. */
  private async ask(rows: ReplicaSetRows): Promise<Map<string, ServerStatus> | undefined> {
    const { set, members } = rows;
    const statuses = new Map<string, ServerStatus>();
    const askServer = async (member: Datastore) => {
      const report = await onHostOf(member, () => this.servers.poll(nameOf(OWNERS.server(member))));
      const status = expectedStatusIn(report, set, member);
      if (status) statuses.set(member.id, status);
      return status !== undefined;
    };
    try {
      const answers = await Promise.all([this.isProxyRouting(rows), ...members.map(askServer)]);
      return answers.every(Boolean) ? statuses : undefined;
    } catch (err) {
      log.debug({ err, set_id: set.id }, 'a poll has failed, so the reconciler will have a look');
      return undefined;
    }
  }

  private async isProxyRouting({ set, primary, members }: ReplicaSetRows): Promise<boolean> {
    const spec = primary && proxySpecOf({ set, primary, members });
    return !spec || onHostOf(set, () => this.proxies.isRouting(nameOf(OWNERS.proxy(set)), spec));
  }
}
