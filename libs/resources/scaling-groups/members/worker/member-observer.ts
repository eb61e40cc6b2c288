import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { Not } from 'typeorm';
import { Engine } from '#drivers';
import { Database, onHost, Outage, SECOND_MS } from '#platform';
import type { Run } from '#reconcile';
import { KnownHosts } from '#resources/hosts';
import { InstancesService } from '#resources/instances';
import type { Instance } from '#resources/instances';
import { TargetRegistration } from '#resources/load-balancers';
import type { Backing } from '#resources/load-balancers';
import { Addresses } from '#resources/vpcs';
import type { ScalingGroup } from '../../groups/group.entity.js';
import { Member } from '../member.entity.js';
import { isSolitary } from '../../templates/template.js';
import { review } from './member-review.js';
import type { Review, Sighting } from './member-review.js';

export interface Roll {
  reviews: Review[];
  backing?: Backing;
  /** How long each member took that is ready for the first time. */
  startupSeconds: number[];
  /** Writes what was seen to the members' rows. */
  record(run: Run): Promise<void>;
}

/** Only what a review sets, so that a protection which came meanwhile stays. */
const observed = (member: Member) => {
  const { state, stateReason, since, watchedAt, isProven, restarts, size } = member;
  const { containerId, hostId } = member;
  return { state, stateReason, since, watchedAt, isProven, restarts, size, containerId, hostId };
};

@Injectable()
export class RollCall {
  constructor(
    private readonly db: Database,
    private readonly engine: Engine,
    private readonly hosts: KnownHosts,
    private readonly addresses: Addresses,
    private readonly instances: InstancesService,
    private readonly registration: TargetRegistration,
  ) {}

  private get members() {
    return this.db.unscoped(Member);
  }

  async take(group: ScalingGroup): Promise<Roll> {
    const { id: groupId, loadBalancerId, pacing } = group;
    const members = await this.members.find({ where: { groupId }, order: { position: 'ASC' } });
    const [instances, backing] = await Promise.all([
      members.length === 0 ? [] : this.instances.among(members.map(({ id }) => id)),
      loadBalancerId ? this.registration.backingOf(loadBalancerId) : undefined,
    ]);
    const hosts = await this.hostsOf(group, instances);

    const now = new Date();
    const byId = new Map(instances.map((instance) => [instance.id, instance]));
    const looks = members.flatMap((before) => {
      const instance = byId.get(before.id);
      const host = instance && hosts.get(instance.hostId);
      if (!host) return [];
      const sighting = {
        instance,
        backing,
        ...host,
        ...(instance.awaitsRoom && { isDisplaced: false }),
      };
      return [{ before, ...review(before, sighting, pacing, now) }];
    });
    const gone = members.filter(({ id }) => !byId.has(id));
    const changed = looks.filter(
      (it) => !isDeepStrictEqual(observed(it.before), observed(it.member)),
    );
    return {
      reviews: looks,
      backing,
      startupSeconds: looks
        .filter(({ before, member }) => before.state === 'starting' && member.state === 'ready')
        .map(({ member }) => (now.getTime() - member.launchedAt.getTime()) / SECOND_MS),
      record: async (run) => {
        if (gone.length + changed.length === 0) return;
        await run.write(async () => {
          if (gone.length > 0) await this.members.delete(gone.map(({ id }) => id));
          for (const { member } of changed) {
            await this.members.update({ id: member.id, state: Not('leaving') }, observed(member));
          }
        });
      },
    };
  }

  /** While an engine is away its members are unready, and none is to blame. */
  private async hostsOf({ vpcId, template }: ScalingGroup, instances: Instance[]) {
    const hosts = new Map<string, Pick<Sighting, 'isEngineUp' | 'isDisplaced'>>();
    for (const id of new Set(instances.map(({ hostId }) => hostId))) {
      const { isAway, isLeaving } = await this.hosts.availabilityOf(id);
      const areReady = instances.every(({ hostId, isReady }) => hostId !== id || isReady);
      const canMove = async () =>
        !isSolitary(template) && !(await this.addresses.networkOf(vpcId)).hostId;
      hosts.set(id, {
        isEngineUp: !isAway && (areReady || (await onHost(id, () => this.isEngineUp()))),
        isDisplaced: isLeaving && (await canMove()),
      });
    }
    return hosts;
  }

  private async isEngineUp(): Promise<boolean> {
    try {
      await this.engine.ping();
      return true;
    } catch (error) {
      if (error instanceof Outage) return false;
      throw error;
    }
  }
}
