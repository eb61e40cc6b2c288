import { Injectable } from '@nestjs/common';
import { ClusterFault } from '#drivers';
import type { ClusterApi, NodeView } from '#drivers';
import { SECOND_MS } from '#platform';
import { sideBySide, storable } from '#reconcile';
import { isControl, prefixOf } from '../node.entity.js';
import type { ClusterNode } from '../node.entity.js';
import { isVersionOf } from '../../cluster/releases.js';
import { Machines } from './node-containers.js';
import { Records } from '../../cluster/worker/cluster-recorder.js';
import { groupOf, isOverdue, seenOf, specOf } from '../../cluster/worker/cluster-context.js';
import type { Contact, Site } from '../../cluster/worker/cluster-context.js';

/** What a cluster refuses about one node is shown, and holds up no other. */
export async function noting(
  site: Site,
  subject: string,
  work: Promise<unknown>,
): Promise<boolean> {
  try {
    await work;
    return true;
  } catch (error) {
    if (!(error instanceof ClusterFault)) throw error;
    site.notes.push(`${subject}: ${error.message}`);
    return false;
  }
}

/** Those that it still lists, and whose rows are gone. */
export const ghostsOf = ({ cluster, nodes }: Site, { view }: Contact): NodeView[] =>
  view.nodes.filter(
    ({ name }) => name.startsWith(prefixOf(cluster)) && !nodes.some((it) => it.name === name),
  );

/** Takes each node a step through its phases. */
@Injectable()
export class Membership {
  constructor(
    private readonly machines: Machines,
    private readonly records: Records,
  ) {}

  /** While the API is silent, only a first control node can get on. */
  async found(site: Site, api?: ClusterApi): Promise<void> {
    const first = site.nodes.find((node) => node.origin !== 'join' && !node.hasJoined);
    if (!first || site.cluster.condition === 'failed') return;
    if (isOverdue(site, first)) return this.giveUp(site, first);
    if (api && site.running.has(first))
      await noting(site, first.name, api.initOrJoin(specOf(site, first)));
  }

  /** @param lost the nodes whose disks are gone. */
  async tend(site: Site, contact: Contact, lost: ClusterNode[]): Promise<void> {
    const { api } = contact;
    for (const { name } of ghostsOf(site, contact)) {
      site.notes.push(`${name} is leaving.`);
      await noting(site, name, api.deleteNode(name));
    }
    for (const node of site.nodes)
      await this.observe(site, node, seenOf(contact, node), lost.includes(node));
    const inPhase = (...phases: string[]) =>
      site.nodes.filter(({ phase }) => phases.includes(phase));
    const joining = inPhase('joining');
    const draining = inPhase('draining');

    await sideBySide(
      joining.map((node) => noting(site, node.name, this.letIn(site, contact, node))),
    );
    // All of them first, so that no work moves from one to another.
    for (const node of inPhase('cordoned', 'draining')) {
      if (seenOf(contact, node)?.isCordoned === false)
        await noting(site, node.name, api.cordon(node.name));
    }
    for (const node of draining)
      await noting(site, node.name, this.drain(site, contact, node, lost.includes(node)));
  }

  private async observe(
    site: Site,
    node: ClusterNode,
    seen: NodeView | undefined,
    isLost: boolean,
  ) {
    const { cluster } = site;
    const isReady = site.running.has(node) && seen?.isReady === true;
    const isAwaited = node.phase === 'active' ? !isReady : node.since !== null;
    // No node could be seen while the API was silent, so that time counts for none.
    const isFresh =
      (cluster.silentSince !== null && !isControl(node)) || (node.isReady && !isReady);
    const since = (isFresh ? null : node.since) ?? new Date();
    await this.records.node(site, node, { isReady, since: isAwaited ? since : null });
    if (isReady || !['joining', 'active'].includes(node.phase) || isUpgrading(node)) return;

    if (node.phase === 'active') site.notes.push(`${node.name} is not ready.`);
    // The only control node has answered, and holds all of the state.
    if (isControl(node) && node.hasJoined && cluster.controlAddresses.length === 1) return;
    const isDue = isOverdue(site, node) || (cluster.isRepairAsked && node.hasJoined);
    if (isLost || isDue) await this.giveUp(site, node, isLost ? 'has lost its disk' : undefined);
  }

  private async letIn(site: Site, contact: Contact, node: ClusterNode): Promise<void> {
    const seen = seenOf(contact, node);
    const spec = specOf(site, node);
    if (site.running.has(node)) await contact.api.initOrJoin(spec);
    if (seen && node.isReady && isVersionOf(node.version, seen.version)) {
      await contact.api.uncordon(spec);
      const group = groupOf(site, node);
      const joined = { phase: 'active', hasJoined: true, since: null } as const;
      return this.records.node(
        site,
        node,
        joined,
        async () => group && this.records.forgive(group),
      );
    }
    const held = seen && node.isReady && `runs version ${seen.version}, and not ${node.version}`;
    site.notes.push(`${node.name} ${held || 'is joining'}.`);
    if (held && isOverdue(site, node) && !isUpgrading(node) && !node.hasJoined)
      await this.giveUp(site, node, held);
  }

  /** A node that is not ready cannot be drained. It has until its deadline to come back. */
  private async drain(
    site: Site,
    contact: Contact,
    node: ClusterNode,
    isLost: boolean,
  ): Promise<void> {
    const { operation, version } = site.cluster;
    const isPastHope =
      isLost || !node.hasJoined || isOverdue(site, node) || site.cluster.isRepairAsked;
    const absence = isPastHope ? undefined : 'It is not ready.';
    const wait = node.isReady ? await contact.api.drain(node.name) : absence;
    if (wait) {
      site.notes.push(`${node.name} is being drained. ${wait}`);
      if (node.cause === 'autoscaler' && isOverdue(site, node)) await this.keep(site, node, wait);
    } else if (node.cause === 'upgrade') {
      const next = operation?.kind === 'upgrade' ? operation.version : version;
      await this.records.node(site, node, { version: next, phase: 'joining', since: new Date() });
    } else await this.records.move(site, node, 'leaving', node.cause);
  }

  /** The autoscaler forces nothing. */
  private keep(site: Site, node: ClusterNode, why: string): Promise<void> {
    const group = groupOf(site, node);
    return this.records.move(site, node, 'joining', 'autoscaler', async () => {
      if (group) await this.records.resize(group, 1);
      await this.records.decide(site, 'keep', `It could not be drained in time. ${why}`, group, [
        node,
      ]);
    });
  }

  /** Its place is then filled, unless the autoscaler asked for it: that chooses anew. */
  private async giveUp(site: Site, node: ClusterNode, fault?: string): Promise<void> {
    const late = node.hasJoined
      ? 'is not ready'
      : `did not join within ${site.deadlineMs / SECOND_MS} s`;
    const reason = `${node.name} ${fault ?? late}.${await this.machines.lastWordsOf(node)}`;
    const group = groupOf(site, node);
    const { hasJoined, cause } = node;
    site.notes.push(reason);
    await this.records.move(site, node, 'leaving', 'repair', async () => {
      if (group && !hasJoined) await this.records.backOff(site, group, reason);
      if (group && !hasJoined && cause === 'autoscaler') await this.records.resize(group, -1);
      await this.records.event(site, 'node_lost', { node: node.name, reason: storable(reason) });
    });
  }
}

/** Its upgrade watches its deadline. */
const isUpgrading = ({ cause, phase }: ClusterNode) => cause === 'upgrade' && phase === 'joining';
