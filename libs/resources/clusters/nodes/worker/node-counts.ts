import { Injectable } from '@nestjs/common';
import { ApiError, Database } from '#platform';
import { NodeGroup } from '../../node-groups/node-group.entity.js';
import { ClusterNode, isControl, isStaying } from '../node.entity.js';
import { latestOf } from '../../cluster/releases.js';
import { Roster } from '../node-creator.js';
import type { Held } from '../node-creator.js';
import { Backups } from '../../backups/worker/cluster-backups.js';
import { ghostsOf } from './node-lifecycle.js';
import { Records } from '../../cluster/worker/cluster-recorder.js';
import type { Contact, Site } from '../../cluster/worker/cluster-context.js';

const PINNED_WEIGHT = 1000;

/** Keeps each group, and the control plane, at its number of nodes. */
@Injectable()
export class Headcount {
  constructor(
    private readonly db: Database,
    private readonly roster: Roster,
    private readonly backups: Backups,
    private readonly records: Records,
  ) {}

  /** One at a time, and only once the cluster has let the one before go. */
  async fillControls(site: Site, contact?: Contact): Promise<void> {
    const { cluster } = site;
    const controls = site.nodes.filter(isControl);
    const free = cluster.controlAddresses.filter(
      (it) => !controls.some(({ address }) => address === it),
    );
    const [address] = free;
    if (!address) return;
    site.notes.push('A control node is being replaced.');
    const restored = await this.backups.restored(site);
    const hasState = controls.some(({ hasJoined, origin }) => hasJoined || origin !== 'join');
    const origin = hasState ? 'join' : restored ? 'restore' : 'found';
    if (origin === 'join' && (!contact || ghostsOf(site, contact).length > 0)) return;
    if (origin === 'found' && cluster.settledRevision > 0) return;

    // An upgrade that was given up may have left the state on a later version than the cluster's.
    const versions = [
      cluster.version,
      restored?.version ?? [],
      controls.map((it) => it.version),
    ].flat();
    const newcomer = {
      cause: 'repair',
      origin,
      version: latestOf(versions),
    } as const;
    const at = origin === 'restore' ? (restored?.address ?? address) : address;
    await this.adding(site, async (held) => [await this.roster.addControl(held, at, newcomer)]);
  }

  async fitGroups(site: Site, contact: Contact): Promise<void> {
    for (const group of site.groups) {
      const own = site.nodes.filter(({ groupId }) => groupId === group.id);
      const excess = own.filter(isStaying).length - group.desiredSize;
      if (excess > 0) await this.shrink(site, contact, group);
      else if (excess < 0) {
        site.notes.push(`${group.name} lacks ${-excess} of its nodes.`);
        await this.adding(site, async (held) =>
          this.roster.fill(held, await this.fresh(group), 'repair'),
        );
      } else if (group.deletedAt && own.length === 0) {
        await site.run.write(() => this.db.unscoped(NodeGroup).delete(group.id));
      }
    }
  }

  /** Those that hold the least work go. The count is taken anew, since a user may have changed it. */
  private async shrink(site: Site, { view }: Contact, group: NodeGroup): Promise<void> {
    const weightOf = ({ name, isReady }: ClusterNode) => {
      if (view.nodes.some((it) => it.name === name && it.isScaleDownDisabled))
        return Number.MAX_SAFE_INTEGER;
      const own = view.work.filter((work) => work.node === name);
      return isReady
        ? own.reduce((sum, { evictionBlocker }) => sum + (evictionBlocker ? PINNED_WEIGHT : 1), 0)
        : -1;
    };
    const staying = site.nodes.filter((node) => node.groupId === group.id && isStaying(node));
    const excess = Math.max(staying.length - (await this.fresh(group)).desiredSize, 0);
    const lightest = staying.sort((a, b) => weightOf(a) - weightOf(b) || b.number - a.number);
    for (const node of lightest.slice(0, excess))
      await this.records.move(site, node, 'draining', 'user');
  }

  private fresh({ id }: NodeGroup): Promise<NodeGroup> {
    return this.db.unscoped(NodeGroup).findOneByOrFail({ id });
  }

  private async adding(site: Site, add: (held: Held) => Promise<ClusterNode[]>): Promise<void> {
    try {
      site.nodes.push(
        ...(await site.run.write(async () => add(await this.roster.hold(site.cluster.id)))),
      );
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      site.notes.push(error.message);
    }
  }
}
