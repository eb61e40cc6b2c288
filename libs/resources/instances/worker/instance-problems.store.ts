import { Injectable } from '@nestjs/common';
import { BYTES_PER_GB, Database, Handles } from '#platform';
import { DiskUse } from '#resources/limits';
import {
  diskProblemsOf,
  healthProblemsOf,
  NEARLY_FULL,
  observe,
  PROBLEMS,
  subjectOf,
  whereTroubled,
} from '#resources/model';
import type { Problem } from '#resources/model';
import { InstanceDependents } from '../instance-dependents.js';
import { CRASH_LOOP_RESTARTS, healthOf } from '../instance-health.js';
import { diskBytesOf, INSTANCE_TYPES } from '../instance-types.js';
import { Instance } from '../instance.entity.js';

const TROUBLED = whereTroubled(
  `status = 'ERROR' OR (status = 'STARTING' AND restarts > 0) OR disk_stop_reason IS NOT NULL
   OR (status = 'RUNNING' AND (NOT is_ready OR status_reason IS NOT NULL))`,
);
const SMALLEST_DISK_BYTES = Math.min(...INSTANCE_TYPES.map(({ diskGb }) => diskGb)) * BYTES_PER_GB;

/** An instance that is ready has a reason only for a recent restart. */
const isInCrashLoop = ({ restarts, status, isReady, statusReason }: Instance) =>
  restarts >= CRASH_LOOP_RESTARTS && (status === 'STARTING' || (isReady && statusReason !== null));

function healthProblems(instance: Instance): Problem[] {
  const observed = observe(instance, healthOf(instance));
  return healthProblemsOf(subjectOf('instance', instance), observed, {
    ...(isInCrashLoop(instance) && { rule: 'crash_loop' }),
    isDown: observed.health === 'failed' || !instance.isReady,
    causeIds: [instance.hostId, instance.vpcId],
  });
}

function diskProblems(instance: Instance, ownBytes?: number): Problem[] {
  const subject = subjectOf('instance', instance);
  const { diskStopReason, status } = instance;
  const rule = 'disk_nearly_full';
  if (diskStopReason) return [{ rule, subject, reason: diskStopReason, isDown: true }];
  if (status !== 'RUNNING') return [];
  if (ownBytes === undefined) return [{ rule, subject, reason: '', isUncertain: true }];
  const advice = 'Delete files, or resize the instance.';
  return diskProblemsOf(subject, ownBytes / diskBytesOf(instance), advice);
}

@Injectable()
export class InstanceProblemsStore {
  constructor(
    private readonly db: Database,
    private readonly dependents: InstanceDependents,
    private readonly diskUse: DiskUse,
  ) {}

  /** The health of a member or of a job's instance shows on its group. */
  @Handles(PROBLEMS)
  async find(watchedIds: string[]): Promise<Problem[]> {
    const ownBytes = this.diskUse.ownBytesById();
    const largeIds = [...ownBytes]
      .filter(([, bytes]) => bytes >= SMALLEST_DISK_BYTES * NEARLY_FULL.from)
      .map(([id]) => id);
    const ids = [...watchedIds, ...largeIds];
    const instances = await this.db.prepared.find(Instance, TROUBLED, [ids]);
    const owners = await this.dependents.ownersOf(instances);
    return instances.flatMap((instance) => [
      ...(owners.has(instance.id) ? [] : healthProblems(instance)),
      ...diskProblems(instance, ownBytes.get(instance.id)),
    ]);
  }
}
