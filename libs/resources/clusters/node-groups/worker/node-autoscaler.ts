import { Injectable } from '@nestjs/common';
import { ApiError, SECOND_MS } from '#platform';
import { sanitizeReason } from '#reconcile';
import { planScaleDown, planScaleUp } from '#scaling';
import type { Addition, ClusterState, ScaleDownDecision, UnplaceablePods } from '#scaling';
import type { AutoscalerReport, AutoscalerSettings } from '../../cluster/cluster.entity.js';
import { groupOf, nodeViewOf } from '../../cluster/worker/cluster-context.js';
import type { ApiConnection, ClusterContext } from '../../cluster/worker/cluster-context.js';
import { ClusterRecorder } from '../../cluster/worker/cluster-recorder.js';
import { NodeCreator } from '../../nodes/node-creator.js';
import type { ClusterNode } from '../../nodes/node.entity.js';
import { NodeGroupRecorder } from './node-group-recorder.js';
import { plannerInputOf } from './planner-input.js';

const MAX_UNPLACEABLE_SHOWN = 20;

/**
 * Runs the node planner and carries out its plans. A removal is planned twice: once to cordon the
 * node, and again in a later run before the node is drained.
 */
@Injectable()
export class NodeAutoscaler {
  constructor(
    private readonly nodeCreator: NodeCreator,
    private readonly recorder: ClusterRecorder,
    private readonly groups: NodeGroupRecorder,
  ) {}

  async run(context: ClusterContext, connection: ApiConnection): Promise<void> {
    const { autoscaler, operation, settledNodesRevision } = context.cluster;
    const state = plannerInputOf(context, connection.view);
    const isActive =
      autoscaler.enabled && settledNodesRevision > 0 && operation?.kind !== 'restore';
    // A cordoned node counts as schedulable, so that it is taken back before another is added.
    const nodes = state.nodes.map((node) => (node.group ? { ...node, isSchedulable: true } : node));
    const scaleUp = isActive ? planScaleUp({ ...state, nodes }, autoscaler.expander) : undefined;
    for (const addition of scaleUp?.additions ?? []) await this.addNodes(context, addition);

    // During a drain, the work that is moving between nodes would be missing from the plan.
    const isDraining = context.nodes.some(({ phase }) => phase === 'draining');
    const needsNoNodes = scaleUp?.additions.length === 0 && scaleUp.awaited === 0;
    const decisions =
      needsNoNodes && !operation && !isDraining ? planRemovals(autoscaler, state) : [];
    for (const node of context.nodes) {
      const decision = decisions.find((candidate) => candidate.node === node.name);
      if (node.phase === 'cordoned') await this.drainOrKeep(context, connection, node, decision);
      else if (decision) await this.markOrCordon(context, node, decision);
      else if (!isDraining) await this.recorder.updateNode(context, node, { unneededSince: null });
    }
    await this.saveReport(
      context,
      scaleUp?.unplaceable.slice(0, MAX_UNPLACEABLE_SHOWN) ?? [],
      decisions,
    );
  }

  /** Adds as many of the planned nodes as the quota allows. */
  private async addNodes(context: ClusterContext, { group: name, nodes: count, reason }: Addition) {
    const group = context.groups.find((candidate) => candidate.name === name);
    if (!group) return;
    const added = await context.run.write(async () => {
      const locked = await this.nodeCreator.lockCluster(context.cluster.id);
      const { nodesRevision, deletedAt } = locked.cluster;
      // A user's change gets a run of its own, which plans again.
      if (nodesRevision !== context.cluster.nodesRevision || deletedAt) return [];

      const created: ClusterNode[] = [];
      let refusal: string | undefined;
      try {
        while (created.length < count) {
          created.push(await this.nodeCreator.addWorker(locked, group, 'autoscaler'));
        }
      } catch (error) {
        if (!(error instanceof ApiError)) throw error;
        refusal = error.message;
      }
      await this.groups.resize(group, created.length);
      if (created.length > 0)
        await this.groups.recordDecision(context, 'scale_up', reason, group, created);
      if (refusal) await this.groups.backOff(context, group, refusal);
      return created;
    });
    context.nodes.push(...added);
  }

  /** Records since when a node is unneeded, and cordons it once the planner would remove it. */
  private async markOrCordon(
    context: ClusterContext,
    node: ClusterNode,
    { fate }: ScaleDownDecision,
  ) {
    const unneededSince = fate === 'needed' ? null : (node.unneededSince ?? new Date());
    const cordon = fate === 'removed' ? ({ phase: 'cordoned', cause: 'autoscaler' } as const) : {};
    await this.recorder.updateNode(context, node, { unneededSince, ...cordon });
  }

  /**
   * Decides again about a cordoned node, since work may have arrived between the plan and the
   * cordon.
   */
  private async drainOrKeep(
    context: ClusterContext,
    connection: ApiConnection,
    node: ClusterNode,
    decision?: ScaleDownDecision,
  ) {
    const isCordonPending = nodeViewOf(connection, node)?.isCordoned === false;
    if (isCordonPending && decision?.fate === 'removed') return;

    const group = groupOf(context, node);
    if (!group || decision?.fate !== 'removed') {
      const reason = `It was cordoned, and stays. ${decision?.reason ?? 'The cluster has changed.'}`;
      return this.recorder.setNodePhase(context, node, 'joining', 'autoscaler', () =>
        this.groups.recordDecision(context, 'keep', reason, group, [node]),
      );
    }
    const reason = `${node.name} goes. ${decision.reason}`;
    await this.recorder.setNodePhase(context, node, 'draining', 'autoscaler', async () => {
      await this.recorder.assertUnchanged(context.cluster, 'nodesRevision');
      await this.groups.resize(group, -1);
      await this.groups.recordDecision(context, 'scale_down', reason, group, [node]);
    });
  }

  /** Each new reason why work cannot be placed is also recorded as a decision. */
  private async saveReport(
    context: ClusterContext,
    unplaceable: UnplaceablePods[],
    decisions: ScaleDownDecision[],
  ) {
    const knownReasons =
      context.cluster.autoscalerReport?.misfits.map(({ reason }) => reason) ?? [];
    const autoscalerReport: AutoscalerReport = {
      misfits: unplaceable.map((pods) => ({
        ...pods,
        work: sanitizeReason(pods.work),
        reason: sanitizeReason(pods.reason),
      })),
      nodes: decisions
        .map((decision) => ({ ...decision, reason: sanitizeReason(decision.reason) }))
        .sort((a, b) => a.node.localeCompare(b.node)),
    };
    await this.recorder.updateCluster(context, { autoscalerReport }, async () => {
      for (const { work, count, reason } of autoscalerReport.misfits) {
        if (knownReasons.includes(reason)) continue;
        const explanation = `Nothing is added for ${count} pending, such as ${work}. ${reason}`;
        await this.groups.recordDecision(context, 'no_fit', explanation);
      }
    });
  }
}

function planRemovals(settings: AutoscalerSettings, state: ClusterState): ScaleDownDecision[] {
  const { scale_down_threshold: threshold, scale_down_after_seconds: seconds } = settings;
  return planScaleDown(state, { threshold, unneededMs: seconds * SECOND_MS }, Date.now());
}
