import { Injectable } from '@nestjs/common';
import { Database, Handles } from '#platform';
import { INSTANCE_LOG_SUBJECT } from '#resources/instances';
import type { Instance } from '#resources/instances';
import type { LogSubject } from '#resources/logs';

/** All members of a group write to the group's log. Each job has a log of its own. */
@Injectable()
export class GroupLogsStore {
  constructor(private readonly db: Database) {}

  @Handles(INSTANCE_LOG_SUBJECT)
  async subjectOf({ id, tenantId, name }: Instance): Promise<LogSubject | undefined> {
    const [log] = await this.db.query<{ id: string; type: 'group' | 'job'; name: string }>(
      `SELECT id, 'group' AS type, name FROM scaling_groups
       WHERE id = (SELECT group_id FROM scaling_group_members WHERE id = $1)
       UNION ALL SELECT id, 'job', $2 FROM jobs WHERE instance_id = $1`,
      [id, name],
    );
    return (
      log && { log: { tenantId, ...log }, member: log.type === 'group' ? { id, name } : undefined }
    );
  }
}
