import { Injectable } from '@nestjs/common';
import {
  ClusterNodes,
  Containers,
  DockerVolumes,
  Images,
  ImageUnavailable,
  Logs,
  nameOf,
} from '#drivers';
import type { ListedContainer } from '#drivers';
import { Pending } from '#platform';
import { awaitAll } from '#reconcile';
import { ClusterBackups } from '../../backups/worker/cluster-backups.js';
import { nodeSpecOf, runningIdsOf } from '../../cluster/worker/cluster-context.js';
import type { ClusterContext } from '../../cluster/worker/cluster-context.js';
import { ClusterRecorder } from '../../cluster/worker/cluster-recorder.js';
import type { ClusterNode } from '../node.entity.js';
import { NetworkIsolation } from './network-isolation.js';
import { NodeAdmission } from './node-admission.js';
import { diskOf, findContainer, nodeContainerOf, sandboxOf } from './node-owners.js';

const LAST_LOG_CHARACTERS = 300;

/** Fills `context.runningNodes`, and returns the nodes that Docker will not restart by itself. */
function findStoppedNodes(context: ClusterContext, containers: ListedContainer[]): ClusterNode[] {
  const stopped: ClusterNode[] = [];
  for (const node of context.nodes) {
    const container = findContainer(containers, nodeContainerOf(node));
    const hasNetwork =
      !context.cluster.isIsolated ||
      findContainer(containers, sandboxOf(node))?.phase === 'running';
    if (container?.phase === 'running' && hasNetwork) context.runningNodes.set(node, container.id);
    else if (container?.phase !== 'restarting') stopped.push(node);
  }
  return stopped;
}

/** Keeps a container running for each of a cluster's nodes. */
@Injectable()
export class NodeContainers {
  constructor(
    private readonly containers: Containers,
    private readonly volumes: DockerVolumes,
    private readonly images: Images,
    private readonly logs: Logs,
    private readonly isolation: NetworkIsolation,
    private readonly driver: ClusterNodes,
    private readonly backups: ClusterBackups,
    private readonly admission: NodeAdmission,
    private readonly recorder: ClusterRecorder,
  ) {}

  /** All of the cluster's containers: nodes, sandboxes and the API proxy. */
  listAll({ cluster }: ClusterContext): Promise<ListedContainer[]> {
    return this.containers.list(cluster.id);
  }

  /** Starts the stopped nodes. Resolves to the nodes that have lost their disk, which stay down. */
  async ensureRunning(
    context: ClusterContext,
    containers: ListedContainer[],
  ): Promise<ClusterNode[]> {
    const stopped = findStoppedNodes(context, containers);
    if (context.cluster.isIsolated) await this.isolation.refreshRules(context);
    const withoutDisk = await this.findNodesWithoutDisk(context, stopped);
    const startable = stopped.filter((node) => !withoutDisk.includes(node));
    const due = await this.admission.nextToStart(context, startable, containers);
    for (const version of new Set(due.map((node) => node.version))) {
      const nodes = due.filter((node) => node.version === version);
      await this.startAll(context, version, nodes, containers);
    }
    return withoutDisk;
  }

  /**
   * Resolves to why a version's image is unavailable, if it is. Rejects with `Pending` during a
   * pull.
   */
  async ensureImage(context: ClusterContext, version: string): Promise<string | undefined> {
    try {
      await this.images.ensure(imageOf(context, version));
      return undefined;
    } catch (error) {
      if (!(error instanceof ImageUnavailable)) throw error;
      return error.message;
    }
  }

  /** Stops the selected nodes' containers, so that the next run creates new ones. */
  async restart(
    context: ClusterContext,
    isSelected: (node: ClusterNode) => boolean,
  ): Promise<void> {
    await awaitAll(runningIdsOf(context, isSelected).map((id) => this.containers.stop(id)));
  }

  /** A sentence to append to a failure's reason. It is empty if the node has printed nothing. */
  async lastLogLineOf(node: ClusterNode): Promise<string> {
    const container = await this.containers.inspect(nameOf(nodeContainerOf(node)));
    if (!container) return '';
    const { text } = await this.logs.tail(container.id, 1);
    return text && ` Its last log line: ${text.trim().slice(-LAST_LOG_CHARACTERS)}`;
  }

  /**
   * Running nodes that are not ready are checked too: Docker replaces a missing volume with a blank
   * one, which lacks our label.
   */
  private async findNodesWithoutDisk({ nodes }: ClusterContext, stopped: ClusterNode[]) {
    const withoutDisk: ClusterNode[] = [];
    for (const node of nodes) {
      const isSuspect = node.hasJoined && (stopped.includes(node) || !node.isReady);
      if (isSuspect && !(await this.volumes.inspect(diskOf(node)))) withoutDisk.push(node);
    }
    return withoutDisk;
  }

  /**
   * A missing image fails a new cluster. One that has been up carries on, and these nodes time out.
   */
  private async startAll(
    context: ClusterContext,
    version: string,
    nodes: ClusterNode[],
    containers: ListedContainer[],
  ) {
    const isNew = context.cluster.settledNodesRevision === 0;
    const fault = await this.ensureImage(context, version).catch((error: unknown) => {
      // A pull must not keep a cluster's existing nodes from being reconciled.
      if (isNew || !(error instanceof Pending)) throw error;
      return error.message;
    });
    if (fault && isNew) throw new ImageUnavailable(fault);

    for (const node of nodes) {
      const since = node.isReady || !node.since ? new Date() : node.since;
      await this.recorder.updateNode(context, node, { isReady: false, since });
    }
    if (fault) context.messages.push(fault);
    else await awaitAll(nodes.map((node) => this.start(context, node, containers)));
  }

  private async start(context: ClusterContext, node: ClusterNode, containers: ListedContainer[]) {
    const { engine, network, cluster } = context;
    for (const owner of [nodeContainerOf(node), sandboxOf(node)]) {
      const old = findContainer(containers, owner);
      if (old) await this.containers.remove(old.id);
    }
    const attachment = { network: network.owner, address: node.address, alias: node.name };
    const sandboxId = cluster.isIsolated
      ? await this.isolation.createSandbox(context, node, attachment)
      : undefined;
    if (cluster.isIsolated && !sandboxId) return;
    if (!node.hasJoined) await this.volumes.ensure(diskOf(node));
    else if (!(await this.volumes.inspect(diskOf(node)))) return;

    const spec = nodeSpecOf(context, node);
    const needsBackup = node.origin === 'restore' && !node.hasJoined;
    await this.driver.start(engine, {
      owner: nodeContainerOf(node),
      disk: diskOf(node),
      attachment,
      sandboxId,
      limits: spec.limits,
      image: imageOf(context, node.version),
      files: engine.nodeFiles(context.spec, spec),
      backup: needsBackup ? await this.backups.readRestoreSource(context) : undefined,
    });
  }
}

function imageOf({ releases }: ClusterContext, version: string): string {
  const image = releases.find((release) => release.version === version)?.image;
  if (image) return image;
  throw new ImageUnavailable(`This installation no longer has the version ${version}`);
}
