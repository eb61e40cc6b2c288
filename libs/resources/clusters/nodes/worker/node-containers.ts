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
import { sideBySide } from '#reconcile';
import { Placements } from '#resources/hosts';
import { isControl } from '../node.entity.js';
import type { ClusterNode } from '../node.entity.js';
import { Backups } from '../../backups/worker/cluster-backups.js';
import { Isolation } from './network-isolation.js';
import { boxOf, diskOf, findIn, holderOf } from './node-owners.js';
import { Records } from '../../cluster/worker/cluster-recorder.js';
import { runningIdsOf, specOf } from '../../cluster/worker/cluster-context.js';
import type { Site } from '../../cluster/worker/cluster-context.js';

const STARTED_AT_ONCE = 8;
const LAST_WORDS_CHARACTERS = 300;

/** Notes in `site.running` the nodes that run, and gives those that the engine will not start. */
function takeRoll(site: Site, found: ListedContainer[]): ClusterNode[] {
  const down: ClusterNode[] = [];
  for (const node of site.nodes) {
    const box = findIn(found, boxOf(node));
    const hasRules = !site.cluster.isIsolated || findIn(found, holderOf(node))?.phase === 'running';
    if (box?.phase === 'running' && hasRules) site.running.set(node, box.id);
    else if (box?.phase !== 'restarting') down.push(node);
  }
  return down;
}

/** Keeps a container running for each of a cluster's nodes. */
@Injectable()
export class Machines {
  constructor(
    private readonly containers: Containers,
    private readonly volumes: DockerVolumes,
    private readonly images: Images,
    private readonly logs: Logs,
    private readonly isolation: Isolation,
    private readonly driver: ClusterNodes,
    private readonly placements: Placements,
    private readonly backups: Backups,
    private readonly records: Records,
  ) {}

  /** Starts what is not running. Resolves to the nodes that have lost their disk, and cannot be. */
  async keepUp(site: Site, found: ListedContainer[]): Promise<ClusterNode[]> {
    const down = takeRoll(site, found);
    if (site.cluster.isIsolated) await this.isolation.refresh(site);
    const lost = await this.withoutDisks(site, down);
    const startable = down.filter((node) => !lost.includes(node));
    const due = await this.nextToStart(site, startable);
    for (const version of new Set(due.map((node) => node.version))) {
      const nodes = due.filter((node) => node.version === version);
      await this.startAll(site, version, nodes, found);
    }
    return lost;
  }

  /** Resolves to why a version's image cannot be had. Rejects with `Pending` during its pull. */
  async imageFault(site: Site, version: string): Promise<string | undefined> {
    try {
      await this.images.ensure(imageOf(site, version));
      return undefined;
    } catch (error) {
      if (!(error instanceof ImageUnavailable)) throw error;
      return error.message;
    }
  }

  /** Stops them, so that the next turn makes them anew. */
  async restart(site: Site, which: (node: ClusterNode) => boolean): Promise<void> {
    await sideBySide(runningIdsOf(site, which).map((id) => this.containers.stop(id)));
  }

  async lastWordsOf(node: ClusterNode): Promise<string> {
    const container = await this.containers.inspect(nameOf(boxOf(node)));
    const { text = '' } = container ? await this.logs.tail(container.id, 1) : {};
    return text && ` Its last words: ${text.trim().slice(-LAST_WORDS_CHARACTERS)}`;
  }

  /** One that runs may be on a blank disk, which the engine makes, without our label, if there is none. */
  private async withoutDisks({ nodes }: Site, down: ClusterNode[]): Promise<ClusterNode[]> {
    const lost: ClusterNode[] = [];
    for (const node of nodes.filter((it) => it.hasJoined && (down.includes(it) || !it.isReady))) {
      if (!(await this.volumes.inspect(diskOf(node)))) lost.push(node);
    }
    return lost;
  }

  private async nextToStart(site: Site, down: ClusterNode[]): Promise<ClusterNode[]> {
    // A quorum grows by one member at a time.
    const [, ...waiting] = site.nodes.filter((node) => isControl(node) && !node.hasJoined);
    const due: ClusterNode[] = [];
    for (const node of down.filter((it) => !waiting.includes(it))) {
      if (due.length < STARTED_AT_ONCE && (await this.hasRoom(site, node))) due.push(node);
    }
    return due;
  }

  /** Its deadline does not run while it has none. */
  private async hasRoom(site: Site, node: ClusterNode): Promise<boolean> {
    if (node.hasJoined || !(await this.placements.isWaiting(node.id))) return true;
    const terms = { on: site.cluster.hostId };
    const { obstacle } = await site.run.write(() => this.placements.move(node.id, terms));
    if (!obstacle) return true;
    site.notes.push(`${node.name} waits. ${obstacle}`);
    await this.records.node(site, node, { since: new Date() });
    return false;
  }

  /** Without the image, a cluster that has run goes on, and the nodes meet their deadline. */
  private async startAll(
    site: Site,
    version: string,
    nodes: ClusterNode[],
    found: ListedContainer[],
  ) {
    const isNew = site.cluster.settledRevision === 0;
    const fault = await this.imageFault(site, version).catch((error: unknown) => {
      // The nodes that it has are looked after meanwhile.
      if (isNew || !(error instanceof Pending)) throw error;
      return error.message;
    });
    if (fault && isNew) throw new ImageUnavailable(fault);
    for (const node of nodes) {
      await this.records.node(site, node, {
        isReady: false,
        since: (node.isReady ? null : node.since) ?? new Date(),
      });
    }
    if (fault) site.notes.push(fault);
    else await sideBySide(nodes.map((node) => this.start(site, node, found)));
  }

  private async start(site: Site, node: ClusterNode, found: ListedContainer[]): Promise<void> {
    const { engine, network, cluster } = site;
    for (const old of [findIn(found, boxOf(node)), findIn(found, holderOf(node))]) {
      if (old) await this.containers.remove(old.id);
    }
    const attachment = { network: network.owner, address: node.address, alias: node.name };
    const sandboxId = cluster.isIsolated
      ? await this.isolation.enclose(site, node, attachment)
      : undefined;
    if (cluster.isIsolated && !sandboxId) return;

    if (!node.hasJoined) await this.volumes.ensure(diskOf(node));
    else if (!(await this.volumes.inspect(diskOf(node)))) return;
    const spec = specOf(site, node);
    await this.driver.start(engine, {
      owner: boxOf(node),
      disk: diskOf(node),
      attachment,
      sandboxId,
      limits: spec.limits,
      image: imageOf(site, node.version),
      files: engine.nodeFiles(site.spec, spec),
      backup:
        node.origin === 'restore' && !node.hasJoined
          ? await this.backups.readRestored(site)
          : undefined,
    });
  }
}

function imageOf({ releases }: Site, version: string): string {
  const release = releases.find((it) => it.version === version);
  if (!release)
    throw new ImageUnavailable(`This installation no longer has the version ${version}`);
  return release.image;
}
