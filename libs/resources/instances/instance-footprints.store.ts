import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, Handles } from '#platform';
import { FOOTPRINTS, ofTenant, subjectOf } from '#resources/model';
import type { Footprint } from '#resources/model';
import { Instance } from './instance.entity.js';

@Injectable()
export class InstanceFootprintsStore {
  constructor(private readonly db: Database) {}

  @Handles(FOOTPRINTS)
  async footprint(tenantId?: string): Promise<Footprint> {
    const instances = await this.db.unscoped(Instance).find({
      select: { id: true, tenantId: true, name: true, hostId: true, status: true, runsOnce: true },
      where: { ...ofTenant(tenantId), deletedAt: IsNull(), hasRun: true },
    });
    return {
      stops: instances
        .filter(({ status }) => status === 'RUNNING' || status === 'PAUSED')
        .map((instance) => ({
          subject: subjectOf('instance', instance),
          hostId: instance.hostId,
          effect: 'down',
          reason: instance.runsOnce
            ? 'Its job is never started a second time.'
            : 'An instance stays on its host.',
          instanceIds: [instance.id],
        })),
      data: instances
        .filter(({ runsOnce }) => !runsOnce)
        .map((instance) => ({
          subject: subjectOf('instance', instance),
          place: { hostId: instance.hostId },
          isDisposable: true,
        })),
    };
  }
}
