import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { backoffMs, Database, FOR_NO_KEY_UPDATE, fromNow, MINUTE_MS, wouldChange } from '#platform';
import { storable } from '#reconcile';
import { History } from '#resources/history';
import { Cluster } from '../cluster.entity.js';
import { NodeDecision } from '../../node-groups/decision.entity.js';
import { NodeGroup } from '../../node-groups/node-group.entity.js';
import { ClusterNode } from '../../nodes/node.entity.js';
import type { Site } from './cluster-context.js';

const FIRST_BACKOFF_MS = 5 * MINUTE_MS;
const LONGEST_BACKOFF_MS = 30 * MINUTE_MS;

type Also = () => Promise<unknown>;

/** A turn's writes. Each is fenced, and is left out if it would change nothing. */
@Injectable()
export class Records {
  constructor(
    private readonly db: Database,
    private readonly history: History,
  ) {}

  /** @param also joins the same transaction. */
  async cluster({ run, cluster }: Site, changes: Partial<Cluster>, also?: Also): Promise<void> {
    if (!wouldChange(cluster, changes)) return;
    await run.write(async () => {
      if ('operation' in changes) await this.assertSame(cluster, 'operation');
      // Or `updated_at` would move, and that tells of users' changes.
      await this.db
        .unscoped(Cluster)
        .update(cluster.id, { ...changes, updatedAt: () => 'updated_at' });
      await also?.();
    });
    Object.assign(cluster, changes);
  }

  async node({ run }: Site, node: ClusterNode, changes: Partial<ClusterNode>, also?: Also) {
    if (!wouldChange(node, changes)) return;
    await run.write(async () => {
      await also?.();
      await this.db.unscoped(ClusterNode).update(node.id, changes);
    });
    Object.assign(node, changes);
  }

  /** Puts a node in a phase, whose time begins now. */
  move(
    site: Site,
    node: ClusterNode,
    phase: ClusterNode['phase'],
    cause: ClusterNode['cause'],
    also?: Also,
  ) {
    return this.node(site, node, { phase, cause, since: new Date(), unneededSince: null }, also);
  }

  // The rest join the current transaction.

  event({ cluster }: Site, what: string, details: object = {}): Promise<void> {
    return this.history.event(`cluster.${what}`, cluster, { name: cluster.name, ...details });
  }

  async decide(
    site: Site,
    action: NodeDecision['action'],
    reason: string,
    group?: NodeGroup,
    nodes: ClusterNode[] = [],
  ) {
    await this.db.owned(NodeDecision, 'decision').insert({
      clusterId: site.cluster.id,
      action,
      reason: storable(reason),
      groupName: group?.name ?? null,
      nodes: nodes.map(({ name }) => name),
    });
  }

  /** Within its bounds as they are now, which a user may have changed during the turn. */
  async resize(group: NodeGroup, by: number): Promise<void> {
    const [now] = await this.db.query<Pick<NodeGroup, 'desiredSize'>>(
      `UPDATE node_groups SET desired_size = least(greatest(desired_size + $2, min_size), max_size), updated_at = now()
       WHERE id = $1 RETURNING desired_size AS "desiredSize"`,
      [group.id, by],
    );
    Object.assign(group, now);
  }

  async backOff(site: Site, group: NodeGroup, reason: string): Promise<void> {
    const failures = group.failures + 1;
    const ms = backoffMs(failures, FIRST_BACKOFF_MS, LONGEST_BACKOFF_MS);
    const changes = { failures, backoffUntil: fromNow(ms), backoffReason: storable(reason) };
    await this.db.unscoped(NodeGroup).update(group.id, changes);
    Object.assign(group, changes);
    await this.decide(
      site,
      'back_off',
      `${reason} It gets no node for ${ms / MINUTE_MS} minutes.`,
      group,
    );
  }

  /** For a write that must not undo what a user has asked for during the turn. The retry sees that. */
  async assertSame(cluster: Cluster, field: 'operation' | 'revision'): Promise<void> {
    const now = await this.db
      .unscoped(Cluster)
      .findOneOrFail({ where: { id: cluster.id }, lock: FOR_NO_KEY_UPDATE });
    if (!isDeepStrictEqual(now[field], cluster[field]))
      throw new Error(`Its ${field} has just been changed by a request.`);
  }

  async forgive(group: NodeGroup): Promise<void> {
    if (group.failures > 0)
      await this.db.unscoped(NodeGroup).update(group.id, { failures: 0, backoffUntil: null });
  }
}
