import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, groupBy, Handles } from '#platform';
import { FOOTPRINTS, ofTenant, subjectOf } from '#resources/model';
import type { Footprint, Stop } from '#resources/model';
import { FunctionContainer } from './containers/container.entity.js';
import { CloudFunction } from './function.entity.js';

const stopsOf = (fn: CloudFunction, containers: FunctionContainer[]): Stop[] =>
  [...groupBy(containers, ({ hostId }) => hostId)].map(([hostId, there]) => ({
    subject: subjectOf('function', fn),
    hostId,
    effect: there.length < containers.length ? 'degraded' : 'interrupted',
    reason: `It loses ${there.length} of ${containers.length} containers, with their calls in progress.`,
    replacements: [{ cpus: fn.cpus, memoryMb: fn.memoryMb, vpcId: fn.vpcId }],
  }));

@Injectable()
export class FunctionFootprintsStore {
  constructor(private readonly db: Database) {}

  @Handles(FOOTPRINTS)
  async footprint(tenantId?: string): Promise<Footprint> {
    const functions = await this.db
      .unscoped(CloudFunction)
      .findBy({ ...ofTenant(tenantId), deletedAt: IsNull() });
    const all = await this.db
      .unscoped(FunctionContainer)
      .findBy({ ...ofTenant(tenantId), phase: 'ready' });
    const containers = groupBy(all, ({ functionId }) => functionId);
    return { stops: functions.flatMap((fn) => stopsOf(fn, containers.get(fn.id) ?? [])) };
  }
}
