import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { BYTES_PER_MB, Database, groupBy, Handles } from '#platform';
import { FOOTPRINTS, ofTenant, subjectOf } from '#resources/model';
import type { Footprint, Stop } from '#resources/model';
import { Member } from '../members/member.entity.js';
import { hasExclusiveVolumes } from '../templates/template.js';
import { activeTemplate, ScalingGroup } from './group.entity.js';

function stopsOf(group: ScalingGroup, ready: Member[]): Stop[] {
  const template = activeTemplate(group);
  return [...groupBy(ready, ({ hostId }) => hostId)].flatMap(([hostId, there]): Stop[] => {
    if (!hostId) return [];
    const stop = {
      subject: subjectOf('scaling group', group),
      hostId,
      instanceIds: there.map(({ id }) => id),
    };
    if (hasExclusiveVolumes(template)) {
      return [{ ...stop, effect: 'down', reason: 'Its member needs a volume of that host.' }];
    }
    const replacements = there.map(({ size }) => ({
      cpus: size.cpus,
      memoryMb: Math.ceil(size.memoryBytes / BYTES_PER_MB),
      vpcId: group.vpcId,
      selector: template.fields.placement,
    }));
    const effect = there.length < ready.length ? 'degraded' : 'interrupted';
    return [
      {
        ...stop,
        effect,
        replacements,
        reason: `It loses ${there.length} of ${ready.length} ready members.`,
      },
    ];
  });
}

@Injectable()
export class GroupFootprintsStore {
  constructor(private readonly db: Database) {}

  @Handles(FOOTPRINTS)
  async footprint(tenantId?: string): Promise<Footprint> {
    const groups = await this.db
      .unscoped(ScalingGroup)
      .findBy({ ...ofTenant(tenantId), deletedAt: IsNull() });
    const members = await this.db.unscoped(Member).findBy(ofTenant(tenantId));
    const ready = groupBy(
      members.filter(({ state }) => state === 'ready'),
      ({ groupId }) => groupId,
    );
    return {
      memberIds: members.map(({ id }) => id),
      stops: groups.flatMap((group) => stopsOf(group, ready.get(group.id) ?? [])),
    };
  }
}
