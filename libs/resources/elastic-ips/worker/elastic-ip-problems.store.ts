import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { healthProblemsOf, observe, PROBLEMS, subjectOf, whereTroubled } from '#resources/model';
import type { Problem } from '#resources/model';
import { healthOf } from '../elastic-ip.dto.js';
import { ElasticIp } from '../elastic-ip.entity.js';

const TROUBLED = whereTroubled('status_reason IS NOT NULL');

@Injectable()
export class ElasticIpProblemsStore {
  constructor(private readonly db: Database) {}

  @Handles(PROBLEMS)
  async find(watchedIds: string[]): Promise<Problem[]> {
    const addresses = await this.db.prepared.find(ElasticIp, TROUBLED, [watchedIds]);
    return addresses.flatMap((eip) =>
      healthProblemsOf(
        subjectOf('elastic IP', { id: eip.id, tenantId: eip.tenantId, name: eip.publicIp }),
        observe(eip, healthOf(eip)),
        { causeIds: [eip.instanceId] },
      ),
    );
  }
}
