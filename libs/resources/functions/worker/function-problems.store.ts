import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { healthProblemsOf, observe, PROBLEMS, subjectOf, whereTroubled } from '#resources/model';
import type { Problem } from '#resources/model';
import { CloudFunction, healthOf } from '../function.entity.js';

const TROUBLED = whereTroubled('status_reason IS NOT NULL');

@Injectable()
export class FunctionProblemsStore {
  constructor(private readonly db: Database) {}

  @Handles(PROBLEMS)
  async find(watchedIds: string[]): Promise<Problem[]> {
    const functions = await this.db.prepared.find(CloudFunction, TROUBLED, [watchedIds]);
    return functions.flatMap((fn) =>
      healthProblemsOf(subjectOf('function', fn), observe(fn, healthOf(fn)), {
        causeIds: [fn.vpcId],
      }),
    );
  }
}
