import { Injectable } from '@nestjs/common';
import type { ClusterApi } from '#drivers';
import { SECOND_MS } from '#platform';
import { awaitAll, sanitizeReason } from '#reconcile';
import { isVersionOf } from '../../cluster/releases.js';
import {
  groupOf,
  isOverdue,
  nodeSpecOf,
  nodeViewOf,
  removedNodesOf,
  reportingFaults,
} from '../../cluster/worker/cluster-context.js';
import type { ApiConnection, ClusterContext } from '../../cluster/worker/cluster-context.js';
import { ClusterRecorder } from '../../cluster/worker/cluster-recorder.js';
import { NodeGroupRecorder } from '../../node-groups/worker/node-group-recorder.js';
import { isControl } from '../node.entity.js';
import type { ClusterNode } from '../node.entity.js';
import { NodeContainers } from './node-containers.js';

/** `UpgradeOperation` handles the timeout of a node that is restarting on a new version. */
export const isUpgrading = ({ cause, phase }: ClusterNode) =>
  cause === 'upgrade' && phase === 'joining';

/** Moves each node through its phases: joining, active, cordoned, draining and leaving. */
@Injectable()
export class NodeLifecycle {
  constructor(
    private readonly nodeContainers: NodeContainers,
    private readonly recorder: ClusterRecorder,
    private readonly groups: NodeGroupRecorder,
  ) {}

  /**
   * While the API is down, only a control node that starts or restores the cluster can progress.
   */
  async bootstrap(context: ClusterContext, api?: ClusterApi): Promise<void> {
    const first = context.nodes.find((node) => node.origin !== 'join' && !node.hasJoined);
    if (!first || context.cluster.condition === 'failed') return;
    if (isOverdue(context, first)) return this.removeFailed(context, first);
    if (api && context.runningNodes.has(first)) {
      await reportingFaults(context, first.name, api.initOrJoin(nodeSpecOf(context, first)));
    }
  }

  async advance(
    context: ClusterContext,
    connection: ApiConnection,
    nodesWithoutDisk: ClusterNode[],
  ) {
    const { api } = connection;
    for (const { name } of removedNodesOf(context, connection)) {
      context.messages.push(`${name} is leaving.`);
      await reportingFaults(context, name, api.deleteNode(name));
    }
    for (const node of context.nodes) {
      await this.recordReadiness(context, connection, node);
      await this.removeIfFailed(context, node, nodesWithoutDisk.includes(node));
    }

    const inPhase = (...phases: ClusterNode['phase'][]) =>
      context.nodes.filter(({ phase }) => phases.includes(phase));
    const joining = inPhase('joining');
    const draining = inPhase('draining');
    await awaitAll(
      joining.map((node) =>
        reportingFaults(context, node.name, this.admit(context, connection, node)),
      ),
    );
    // All are cordoned before any is drained, so that no work moves to a node that is also leaving.
    for (const node of inPhase('cordoned', 'draining')) {
      if (nodeViewOf(connection, node)?.isCordoned === false) {
        await reportingFaults(context, node.name, api.cordon(node.name));
      }
    }
    for (const node of draining) {
      const hasLostDisk = nodesWithoutDisk.includes(node);
      await reportingFaults(context, node.name, this.drain(context, connection, node, hasLostDisk));
    }
  }

  private async recordReadiness(
    context: ClusterContext,
    connection: ApiConnection,
    node: ClusterNode,
  ) {
    const isReady =
      context.runningNodes.has(node) && nodeViewOf(connection, node)?.isReady === true;
    const hasTimeout = node.phase === 'active' ? !isReady : node.since !== null;
    // Workers could not be observed while the API was down, so that time does not count against
    // them.
    const wasUnobservable = context.cluster.apiDownSince !== null && !isControl(node);
    const restartsTimeout = wasUnobservable || (node.isReady && !isReady);
    const since = restartsTimeout || !node.since ? new Date() : node.since;
    await this.recorder.updateNode(context, node, { isReady, since: hasTimeout ? since : null });
  }

  private async removeIfFailed(context: ClusterContext, node: ClusterNode, hasLostDisk: boolean) {
    const { cluster } = context;
    if (node.isReady || !['joining', 'active'].includes(node.phase) || isUpgrading(node)) return;
    if (node.phase === 'active') context.messages.push(`${node.name} is not ready.`);
    // A single control node stays: its API has just answered, and it holds all of the state.
    if (isControl(node) && node.hasJoined && cluster.controlAddresses.length === 1) return;
    if (hasLostDisk) return this.removeFailed(context, node, 'has lost its disk');
    if (isOverdue(context, node) || (cluster.isRepairRequested && node.hasJoined)) {
      await this.removeFailed(context, node);
    }
  }

  /** A joining node becomes active once it is ready and runs the right version. */
  private async admit(
    context: ClusterContext,
    connection: ApiConnection,
    node: ClusterNode,
  ): Promise<void> {
    const reported = nodeViewOf(connection, node);
    const spec = nodeSpecOf(context, node);
    if (context.runningNodes.has(node)) await connection.api.initOrJoin(spec);
    if (!reported || !node.isReady) {
      context.messages.push(`${node.name} is joining.`);
      return;
    }

    if (!isVersionOf(node.version, reported.version)) {
      const fault = `runs version ${reported.version}, and not ${node.version}`;
      context.messages.push(`${node.name} ${fault}.`);
      if (isOverdue(context, node) && !isUpgrading(node) && !node.hasJoined) {
        await this.removeFailed(context, node, fault);
      }
      return;
    }

    await connection.api.uncordon(spec);
    const group = groupOf(context, node);
    const joined = { phase: 'active', hasJoined: true, since: null } as const;
    await this.recorder.updateNode(context, node, joined, async () => {
      if (group) await this.groups.clearBackoff(group);
    });
  }

  /** A node that is not ready cannot be drained. It has until its timeout to come back. */
  private async drain(
    context: ClusterContext,
    { api }: ApiConnection,
    node: ClusterNode,
    hasLostDisk: boolean,
  ) {
    const { operation, version, isRepairRequested } = context.cluster;
    const mayRecover =
      node.hasJoined && !hasLostDisk && !isOverdue(context, node) && !isRepairRequested;
    let blocker: string | undefined;
    if (node.isReady) blocker = await api.drain(node.name);
    else if (mayRecover) blocker = 'It is not ready.';

    if (blocker) {
      context.messages.push(`${node.name} is being drained. ${blocker}`);
      if (node.cause === 'autoscaler' && isOverdue(context, node)) {
        await this.cancelScaleDown(context, node, blocker);
      }
    } else if (node.cause === 'upgrade') {
      const next = operation?.kind === 'upgrade' ? operation.version : version;
      await this.recorder.updateNode(context, node, {
        version: next,
        phase: 'joining',
        since: new Date(),
      });
    } else {
      await this.recorder.setNodePhase(context, node, 'leaving', node.cause);
    }
  }

  /** The autoscaler never forces a drain. */
  private cancelScaleDown(
    context: ClusterContext,
    node: ClusterNode,
    blocker: string,
  ): Promise<void> {
    const group = groupOf(context, node);
    const reason = `It could not be drained in time. ${blocker}`;
    return this.recorder.setNodePhase(context, node, 'joining', 'autoscaler', async () => {
      if (group) await this.groups.resize(group, 1);
      await this.groups.recordDecision(context, 'keep', reason, group, [node]);
    });
  }

  /**
   * The node is then replaced. If the autoscaler added it and it never joined, the autoscaler
   * chooses a group again instead.
   */
  private async removeFailed(
    context: ClusterContext,
    node: ClusterNode,
    fault?: string,
  ): Promise<void> {
    const { hasJoined, cause } = node;
    const timeoutFault = hasJoined
      ? 'is not ready'
      : `did not join within ${context.nodeTimeoutMs / SECOND_MS} s`;
    const reason = `${node.name} ${fault ?? timeoutFault}.${await this.nodeContainers.lastLogLineOf(node)}`;
    const group = groupOf(context, node);
    context.messages.push(reason);
    await this.recorder.setNodePhase(context, node, 'leaving', 'repair', async () => {
      if (group && !hasJoined) {
        await this.groups.backOff(context, group, reason);
        if (cause === 'autoscaler') await this.groups.resize(group, -1);
      }
      await this.recorder.recordEvent(context, 'node_lost', {
        node: node.name,
        reason: sanitizeReason(reason),
      });
    });
  }
}
