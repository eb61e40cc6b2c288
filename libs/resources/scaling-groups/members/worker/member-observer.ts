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
import type { RegisteredTargets } from '#resources/load-balancers';
import { Addresses } from '#resources/vpcs';
import type { ScalingGroup } from '../../groups/group.entity.js';
import { hasExclusiveVolumes } from '../../templates/template.js';
import { Member } from '../member.entity.js';
import { reviewMember } from './member-review.js';
import type { MemberReview, ObservedMember } from './member-review.js';

export interface GroupObservation {
  reviews: MemberReview[];
  /** Undefined for a group without a balancer. */
  balancer?: RegisteredTargets;
  /** The startup time of each member that has just become ready for the first time. */
  startupSeconds: number[];
  /** Writes the observed state to the members' rows, and deletes those whose instances are gone. */
  save(run: Run): Promise<void>;
}

/** Only these fields are written, so that a protection which a user has set meanwhile stays. */
const observedFieldsOf = (member: Member) => {
  const { state, stateReason, since, watchedAt, isProven, restarts, size } = member;
  const { containerId, hostId } = member;
  return { state, stateReason, since, watchedAt, isProven, restarts, size, containerId, hostId };
};

/** Reads the instance, the host and the balancer target of each of a group's members. */
@Injectable()
export class MemberObserver {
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

  async observe(group: ScalingGroup): Promise<GroupObservation> {
    const { id: groupId, loadBalancerId, pacing } = group;
    const members = await this.members.find({ where: { groupId }, order: { position: 'ASC' } });
    const [instances, balancer] = await Promise.all([
      members.length === 0 ? [] : this.instances.among(members.map(({ id }) => id)),
      loadBalancerId ? this.registration.targetsOf(loadBalancerId) : undefined,
    ]);
    const hosts = await this.observeHosts(group, instances);

    const now = new Date();
    const instancesById = new Map(instances.map((instance) => [instance.id, instance]));
    const reviews = members.flatMap((before) => {
      const instance = instancesById.get(before.id);
      const host = instance && hosts.get(instance.hostId);
      if (!host) return [];
      const { isEngineUp } = host;
      const isEvicted = host.isEvicted && !instance.awaitsCapacity;
      const observed = { instance, balancer, isEngineUp, isEvicted };
      return [{ before, ...reviewMember(before, observed, pacing, now) }];
    });
    const gone = members.filter(({ id }) => !instancesById.has(id));
    const changed = reviews.filter(
      ({ before, member }) =>
        !isDeepStrictEqual(observedFieldsOf(before), observedFieldsOf(member)),
    );

    return {
      reviews,
      balancer,
      startupSeconds: reviews
        .filter(({ before, member }) => before.state === 'starting' && member.state === 'ready')
        .map(({ member }) => (now.getTime() - member.launchedAt.getTime()) / SECOND_MS),
      save: async (run) => {
        if (gone.length + changed.length === 0) return;
        await run.write(async () => {
          if (gone.length > 0) await this.members.delete(gone.map(({ id }) => id));
          for (const { member } of changed) {
            await this.members.update(
              { id: member.id, state: Not('leaving') },
              observedFieldsOf(member),
            );
          }
        });
      },
    };
  }

  /** While a host's Docker engine is down its members are unready, through no fault of theirs. */
  private async observeHosts({ vpcId, template }: ScalingGroup, instances: Instance[]) {
    const hosts = new Map<string, Pick<ObservedMember, 'isEngineUp' | 'isEvicted'>>();
    for (const id of new Set(instances.map(({ hostId }) => hostId))) {
      const { isAway, isLeaving } = await this.hosts.availabilityOf(id);
      const areReady = instances.every(({ hostId, isReady }) => hostId !== id || isReady);
      const canMove = async () =>
        !hasExclusiveVolumes(template) && !(await this.addresses.networkOf(vpcId)).hostId;
      hosts.set(id, {
        isEngineUp: !isAway && (areReady || (await onHost(id, () => this.isEngineUp()))),
        isEvicted: isLeaving && (await canMove()),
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
