import { Injectable } from '@nestjs/common';
import { In, IsNull, Not } from 'typeorm';
import { Database } from '#platform';
import { LogSource } from './log-source.entity.js';
import type { LogSubject } from './log-source.entity.js';

export type SourceAdvance = Pick<LogSource, 'number' | 'version' | 'progress' | 'restsUntil'>;

@Injectable()
export class SourcesStore {
  constructor(private readonly db: Database) {}

  private get sources() {
    return this.db.unscoped(LogSource);
  }

  /** A container that is known already keeps its number and its progress. */
  async register({ log, member }: LogSubject, containerId: string, hostId: string): Promise<void> {
    await this.db.query(
      `INSERT INTO log_sources
         (log_id, tenant_id, member_id, member_name, lower_member_name, container_id, host_id)
       VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT (container_id) DO UPDATE SET host_id = $7`,
      [
        log.id,
        log.tenantId,
        member?.id,
        member?.name,
        member?.name.toLowerCase(),
        containerId,
        hostId,
      ],
    );
  }

  ofContainer(containerId: string): Promise<LogSource | null> {
    return this.sources.findOneBy({ containerId });
  }

  among(numbers: number[]): Promise<LogSource[]> {
    return this.db.prepared.find(LogSource, 'WHERE number = ANY($1)', [numbers]);
  }

  /** The containers of a group's member, which is given by its id or its name. */
  ofMember(tenantId: string, member: { id: string } | { name: string }): Promise<LogSource[]> {
    const where =
      'id' in member ? { memberId: member.id } : { lowerMemberName: member.name.toLowerCase() };
    return this.sources.find({ where: { tenantId, ...where }, order: { number: 'DESC' } });
  }

  /** The containers that still exist: all, a tenant's, or one log's. */
  live(scope: { tenantId?: string; logId?: string } = {}): Promise<LogSource[]> {
    return this.sources.findBy({ ...scope, hostId: Not(IsNull()) });
  }

  /** Resolves to the numbers of the sources that no other worker has advanced meanwhile. */
  async advance(advances: SourceAdvance[]): Promise<Set<number>> {
    const rows = await this.db.query<{ number: number }>(
      `UPDATE log_sources source
       SET progress = next.progress, rests_until = next."restsUntil", version = source.version + 1
       FROM jsonb_to_recordset($1)
         AS next (number bigint, version integer, progress jsonb, "restsUntil" timestamptz)
       WHERE source.number = ANY($2) AND source.number = next.number AND source.version = next.version
       RETURNING source.number`,
      [JSON.stringify(advances), advances.map(({ number }) => number)],
    );
    return new Set(rows.map(({ number }) => number));
  }

  async markGone(number: number): Promise<void> {
    await this.sources.update({ number }, { hostId: null });
  }

  async markGoneUnlessOn(hostIds: string[]): Promise<void> {
    await this.sources.update({ hostId: Not(In(hostIds)) }, { hostId: null });
  }

  /** Deletes the containers that are gone, and of which no line is left. */
  async deleteUnused(): Promise<void> {
    await this.db.query(
      `DELETE FROM log_sources source WHERE host_id IS NULL AND NOT EXISTS (
         SELECT FROM log_segments WHERE log_id = source.log_id AND sources @> to_jsonb(source.number))`,
    );
  }
}
