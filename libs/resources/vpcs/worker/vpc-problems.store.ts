import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { healthProblemsOf, observe, PROBLEMS, subjectOf, whereTroubled } from '#resources/model';
import type { Problem } from '#resources/model';
import { healthOf, Vpc } from '../vpc.entity.js';

const TROUBLED = whereTroubled("status = 'failed'");

@Injectable()
export class VpcProblemsStore {
  constructor(private readonly db: Database) {}

  @Handles(PROBLEMS)
  async find(watchedIds: string[]): Promise<Problem[]> {
    const vpcs = await this.db.prepared.find(Vpc, TROUBLED, [watchedIds]);
    return vpcs.flatMap((vpc) =>
      healthProblemsOf(subjectOf('VPC', vpc), observe(vpc, healthOf(vpc)), {
        causeIds: [vpc.hostId],
      }),
    );
  }
}
