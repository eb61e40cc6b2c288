import { Injectable } from '@nestjs/common';
import { LessThan } from 'typeorm';
import { Database, Handles } from '#platform';
import { Revision } from './revision.entity.js';
import { IMAGES_IN_USE } from '#resources/images';

export type RevisionEnd = Pick<Revision, 'status' | 'statusReason' | 'lastOutput'>;

@Injectable()
export class RevisionsStore {
  constructor(private readonly db: Database) {}

  private get revisions() {
    return this.db.unscoped(Revision);
  }

  async recordEnd(groupId: string, number: number, end: RevisionEnd): Promise<void> {
    await this.revisions.update({ groupId, number }, { ...end, finishedAt: new Date() });
  }

  async supersedeUnfinished(groupId: string): Promise<void> {
    const end = { status: 'SUPERSEDED', finishedAt: new Date() } as const;
    await this.revisions.update({ groupId, status: 'IN_PROGRESS' }, end);
  }

  async deleteBefore(groupId: string, number: number): Promise<void> {
    await this.revisions.delete({ groupId, number: LessThan(number) });
  }

  /** Any of a tenant's revisions can be rolled back to, so its image must stay. */
  @Handles(IMAGES_IN_USE)
  async imagesOf(tenantId: string): Promise<string[]> {
    const rows = await this.db.query<{ image: string }>(
      `SELECT template->'fields'->>'image' AS image FROM scaling_group_revisions WHERE tenant_id = $1
       UNION SELECT proven_template->'fields'->>'image' FROM scaling_groups
       WHERE tenant_id = $1 AND proven_template IS NOT NULL`,
      [tenantId],
    );
    return rows.map(({ image }) => image);
  }
}
