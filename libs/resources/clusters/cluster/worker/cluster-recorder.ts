import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Database, FOR_NO_KEY_UPDATE, wouldChange } from '#platform';
import { History } from '#resources/history';
import { ClusterNode } from '../../nodes/node.entity.js';
import { Cluster } from '../cluster.entity.js';
import type { ClusterContext } from './cluster-context.js';

/** More writes, which commit together with the change that they are passed with. */
export type InTransaction = () => Promise<unknown>;

const FIELD_LABELS = { operation: 'operation', nodesRevision: 'set of nodes' };

/**
 * Writes the rows of a cluster and its nodes, and applies each change to the context. Each write is
 * fenced. One that would change nothing is skipped, together with its `inTransaction`.
 */
@Injectable()
export class ClusterRecorder {
  constructor(
    private readonly db: Database,
    private readonly history: History,
  ) {}

  async updateCluster(
    { run, cluster }: ClusterContext,
    changes: Partial<Cluster>,
    inTransaction?: InTransaction,
  ) {
    if (!wouldChange(cluster, changes)) return;
    await run.write(async () => {
      if ('operation' in changes) await this.assertUnchanged(cluster, 'operation');
      // `updated_at` stays, because it shows when a user last changed the cluster.
      await this.db
        .unscoped(Cluster)
        .update(cluster.id, { ...changes, updatedAt: () => 'updated_at' });
      await inTransaction?.();
    });
    Object.assign(cluster, changes);
  }

  async updateNode(
    { run }: ClusterContext,
    node: ClusterNode,
    changes: Partial<ClusterNode>,
    inTransaction?: InTransaction,
  ) {
    if (!wouldChange(node, changes)) return;
    await run.write(async () => {
      await inTransaction?.();
      await this.db.unscoped(ClusterNode).update(node.id, changes);
    });
    Object.assign(node, changes);
  }

  /** Also restarts the node's timeout. */
  setNodePhase(
    context: ClusterContext,
    node: ClusterNode,
    phase: ClusterNode['phase'],
    cause: ClusterNode['cause'],
    inTransaction?: InTransaction,
  ) {
    const changes = { phase, cause, since: new Date(), unneededSince: null };
    return this.updateNode(context, node, changes, inTransaction);
  }

  /** Joins the current transaction. */
  recordEvent({ cluster }: ClusterContext, what: string, details: object = {}): Promise<void> {
    return this.history.event(`cluster.${what}`, cluster, { name: cluster.name, ...details });
  }

  /**
   * Fails the current transaction if a request has changed the field during this run, so that the
   * write cannot undo that request. The retry reads the new value.
   */
  async assertUnchanged(cluster: Cluster, field: keyof typeof FIELD_LABELS): Promise<void> {
    const current = await this.db
      .unscoped(Cluster)
      .findOneOrFail({ where: { id: cluster.id }, lock: FOR_NO_KEY_UPDATE });
    if (isDeepStrictEqual(current[field], cluster[field])) return;
    throw new Error(`Its ${FIELD_LABELS[field]} has just been changed by a request.`);
  }
}
