import { Injectable } from '@nestjs/common';
import { IsNull } from 'typeorm';
import { Database, FOR_UPDATE, Handles } from '#platform';
import { FOOTPRINTS, PROBLEMS } from '#resources/model';
import type { Backups, Footprint, Problem } from '#resources/model';
import { Snapshot } from './snapshot.entity.js';

/** The replica set, or else the volume, that a snapshot was taken of. */
const SOURCE_ID = 'coalesce(source_id, volume_id)';
const STATUS = `verification ->> 'status'`;
const VERIFIED_AT = `(verification ->> 'at')::timestamptz`;

/** Which snapshots have been verified, and which are to be. */
@Injectable()
export class VerificationsStore {
  constructor(private readonly db: Database) {}

  lockAvailable(id: string): Promise<Snapshot | null> {
    const where = { id, status: 'AVAILABLE' as const, deletedAt: IsNull() };
    return this.db.unscoped(Snapshot).findOne({ where, lock: FOR_UPDATE });
  }

  /** One that has been pending for an hour holds up no other. */
  isAnyUnderWay(): Promise<boolean> {
    return this.db.prepared.exists(
      `SELECT FROM snapshots WHERE ${STATUS} <> 'PASSED' AND ${STATUS} = 'PENDING'
         AND deleted_at IS NULL AND ${VERIFIED_AT} > now() - interval '1 hour'`,
    );
  }

  /**
   * The newest snapshot of the source that has gone longest without a verification, if that is over
   * `hours`. A snapshot that has passed is read again after 30 days, since stores decay.
   */
  async mostOverdueId(hours: number): Promise<string | undefined> {
    const [newest] = await this.db.query<{ id: string }>(
      `SELECT id FROM (
         SELECT DISTINCT ON (${SOURCE_ID}) id, position, verification,
           max(${VERIFIED_AT}) OVER (PARTITION BY ${SOURCE_ID}) AS last_verified_at
         FROM snapshots WHERE status = 'AVAILABLE' AND deleted_at IS NULL
         ORDER BY ${SOURCE_ID}, position DESC) newest
       WHERE coalesce(last_verified_at < now() - $1 * interval '1 hour', true)
         AND (${STATUS} = 'PASSED' AND ${VERIFIED_AT} > now() - interval '30 days') IS NOT TRUE
       ORDER BY last_verified_at NULLS FIRST, position LIMIT 1`,
      [hours],
    );
    return newest?.id;
  }

  @Handles(FOOTPRINTS)
  async footprint(tenantId?: string): Promise<Footprint> {
    const backups = await this.db.query<Backups>(
      `SELECT ${SOURCE_ID} AS "sourceId",
         max(created_at) FILTER (WHERE status = 'AVAILABLE' AND ${STATUS} IS DISTINCT FROM 'FAILED') AS "takenAt",
         max(created_at) FILTER (WHERE status = 'AVAILABLE' AND ${STATUS} = 'PASSED') AS "verifiedTakenAt",
         bool_or(${STATUS} = 'FAILED') IS TRUE AS "hasFailed"
       FROM snapshots WHERE deleted_at IS NULL ${tenantId ? 'AND tenant_id = $1' : ''} GROUP BY 1`,
      tenantId ? [tenantId] : [],
    );
    return { backups };
  }

  /** A failed verification is a problem until it, or a later snapshot of the same source, passes. */
  @Handles(PROBLEMS)
  async problems(watchedIds: string[]): Promise<Problem[]> {
    const rows = await this.db.prepared.query<{
      id: string;
      tenantId: string;
      name: string;
      status: string;
      finding: string;
    }>(
      `SELECT id, tenant_id AS "tenantId", coalesce(source ->> 'name', volume_name) AS name,
         ${STATUS} AS status, verification ->> 'finding' AS finding
       FROM snapshots own
       WHERE ${STATUS} <> 'PASSED' AND (${STATUS} = 'FAILED' OR id = ANY($1)) AND deleted_at IS NULL
         AND NOT EXISTS (
           SELECT FROM snapshots later
           WHERE (later.source_id = own.source_id OR later.volume_id = own.volume_id)
             AND later.position > own.position AND later.${STATUS} = 'PASSED')`,
      [watchedIds],
    );
    return rows.map(({ id, tenantId, name, status, finding }) => ({
      rule: 'backup_failed',
      subject: { id, tenantId, type: 'snapshot', name: `${name} (${id})` },
      reason: `Its verification has failed. ${finding}`,
      isUncertain: status === 'PENDING',
    }));
  }
}
