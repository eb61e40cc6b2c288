import { Injectable } from '@nestjs/common';
import { BYTES_PER_GB, Database, Handles } from '#platform';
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
import { healthOf } from '../volume.dto.js';
import { Volume } from '../volume.entity.js';

const TROUBLED = whereTroubled(
  `has_failed OR used_bytes >= size_gb * ${NEARLY_FULL.from * BYTES_PER_GB}::float8`,
);

function problemsOf(volume: Volume): Problem[] {
  const subject = subjectOf('volume', volume);
  const usedShare = (volume.usedBytes ?? 0) / (volume.sizeGb * BYTES_PER_GB);
  const links = { causeIds: [volume.hostId], effectIds: [volume.holderId] };
  return [
    ...healthProblemsOf(subject, observe(volume, healthOf(volume)), links),
    ...diskProblemsOf(subject, usedShare, 'Resize the volume, or delete files.'),
  ];
}

@Injectable()
export class VolumeProblemsStore {
  constructor(private readonly db: Database) {}

  /** What is wrong with a database's volume shows on the database. */
  @Handles(PROBLEMS)
  async find(watchedIds: string[]): Promise<Problem[]> {
    const volumes = await this.db.prepared.find(Volume, TROUBLED, [watchedIds]);
    return volumes.filter(({ isManaged }) => !isManaged).flatMap(problemsOf);
  }
}
