import { Injectable } from '@nestjs/common';
import { ApiError, SECOND_MS } from '#platform';
import { storable } from '#reconcile';
import { planScaleDown, planScaleUp } from '#scaling';
import type { Addition, ClusterState, UnplaceablePods, ScaleDownDecision } from '#scaling';
import type { ClusterNode } from '../../nodes/node.entity.js';
import { Roster } from '../../nodes/node-creator.js';
import { sceneOf } from './planner-input.js';
import { Records } from '../../cluster/worker/cluster-recorder.js';
import { groupOf, seenOf } from '../../cluster/worker/cluster-context.js';
import type { Contact, Site } from '../../cluster/worker/cluster-context.js';

const MAX_MISFITS = 20;

/** Carries out the planner's answers. A removal is planned in one turn, and again once its node is cordoned. */
@Injectable()
export class NodeAutoscaler {
  constructor(
    private readonly roster: Roster,
    private readonly records: Records,
  ) {}

  async steer(site: Site, contact: Contact): Promise<void> {
    const { autoscaler, operation, settledRevision } = site.cluster;
    const scene = sceneOf(site, contact.view);
    const isOn = autoscaler.enabled && settledRevision > 0 && operation?.kind !== 'restore';
    // A node that is only cordoned is let in again before another is added.
    const nodes = scene.nodes.map((it) => (it.group ? { ...it, isSchedulable: true } : it));
    const up = isOn ? planScaleUp({ ...scene, nodes }, autoscaler.expander) : undefined;
    for (const addition of up?.additions ?? []) await this.grow(site, addition);

    // Work that is on its way to a node would be missing from the plan.
    const isMoving = site.nodes.some(({ phase }) => phase === 'draining');
    const isCalm = up?.additions.length === 0 && up.awaited === 0 && !operation && !isMoving;
    const verdicts = isCalm ? this.judge(site, scene) : [];
    for (const node of site.nodes) {
      const verdict = verdicts.find((it) => it.node === node.name);
      if (node.phase === 'cordoned') await this.recheck(site, contact, node, verdict);
      else if (verdict) await this.heed(site, node, verdict);
      else if (!isMoving) await this.records.node(site, node, { unneededSince: null });
    }
    await this.publish(site, up?.unplaceable.slice(0, MAX_MISFITS) ?? [], verdicts);
  }

  private judge({ cluster: { autoscaler } }: Site, scene: ClusterState): ScaleDownDecision[] {
    const { scale_down_threshold: threshold, scale_down_after_seconds: seconds } = autoscaler;
    return planScaleDown(scene, { threshold, unneededMs: seconds * SECOND_MS }, Date.now());
  }

  /** As many as the quota has room for. */
  private async grow(site: Site, { group: name, nodes, reason }: Addition): Promise<void> {
    const group = site.groups.find((it) => it.name === name);
    if (!group) return;
    const added = await site.run.write(async () => {
      const held = await this.roster.hold(site.cluster.id);
      // A user's change brings a turn of its own, which plans with it.
      if (held.cluster.revision !== site.cluster.revision || held.cluster.deletedAt) return [];
      const made: ClusterNode[] = [];
      let refusal: string | undefined;
      try {
        while (made.length < nodes)
          made.push(await this.roster.addWorker(held, group, 'autoscaler'));
      } catch (error) {
        if (!(error instanceof ApiError)) throw error;
        refusal = error.message;
      }
      await this.records.resize(group, made.length);
      if (made.length > 0) await this.records.decide(site, 'scale_up', reason, group, made);
      if (refusal) await this.records.backOff(site, group, refusal);
      return made;
    });
    site.nodes.push(...added);
  }

  private async heed(site: Site, node: ClusterNode, { fate }: ScaleDownDecision): Promise<void> {
    const unneededSince = fate === 'needed' ? null : (node.unneededSince ?? new Date());
    const cordon = fate === 'removed' && ({ phase: 'cordoned', cause: 'autoscaler' } as const);
    await this.records.node(site, node, { unneededSince, ...cordon });
  }

  /** Work may have come to it between the plan and the cordon. */
  private async recheck(
    site: Site,
    contact: Contact,
    node: ClusterNode,
    verdict?: ScaleDownDecision,
  ) {
    if (seenOf(contact, node)?.isCordoned === false && verdict?.fate === 'removed') return;
    const group = groupOf(site, node);
    if (!group || verdict?.fate !== 'removed') {
      const reason = `It was cordoned, and stays. ${verdict?.reason ?? 'The cluster has changed.'}`;
      return this.records.move(site, node, 'joining', 'autoscaler', () =>
        this.records.decide(site, 'keep', reason, group, [node]),
      );
    }
    await this.records.move(site, node, 'draining', 'autoscaler', async () => {
      await this.records.assertSame(site.cluster, 'revision');
      await this.records.resize(group, -1);
      await this.records.decide(site, 'scale_down', `${node.name} goes. ${verdict.reason}`, group, [
        node,
      ]);
    });
  }

  private async publish(
    site: Site,
    found: UnplaceablePods[],
    verdicts: ScaleDownDecision[],
  ): Promise<void> {
    const known = site.cluster.findings?.misfits.map(({ reason }) => reason) ?? [];
    const misfits = found.map((it) => ({
      ...it,
      work: storable(it.work),
      reason: storable(it.reason),
    }));
    const nodes = verdicts
      .map((it) => ({ ...it, reason: storable(it.reason) }))
      .sort((a, b) => a.node.localeCompare(b.node));
    await this.records.cluster(site, { findings: { misfits, nodes } }, async () => {
      for (const { work, count, reason } of misfits.filter((it) => !known.includes(it.reason))) {
        await this.records.decide(
          site,
          'no_fit',
          `Nothing is added for ${count} pending, such as ${work}. ${reason}`,
        );
      }
    });
  }
}
