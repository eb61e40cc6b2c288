import { Injectable } from '@nestjs/common';
import { In } from 'typeorm';
import { Database } from '#platform';
import { Log } from './log.entity.js';
import type { LogOwner } from './log.entity.js';
import { LOG_TYPES } from './log-types.js';
import type { LogType } from './log-types.js';

@Injectable()
export class LogsStore {
  constructor(private readonly db: Database) {}

  private get logs() {
    return this.db.unscoped(Log);
  }

  /** Also keeps the log from being deleted as unused. */
  async ensure({ id, tenantId, type, name }: LogOwner): Promise<void> {
    await this.db.query(
      `INSERT INTO logs (id, tenant_id, type, name, lower_name, created_at, updated_at)
       VALUES ($1, $2, $3, $4, $5, now(), now())
       ON CONFLICT (id) DO UPDATE SET name = $4, lower_name = $5, updated_at = now()`,
      [id, tenantId, type, name, name.toLowerCase()],
    );
  }

  find(tenantId: string, id: string): Promise<Log | null> {
    return this.logs.findOneBy({ id, tenantId });
  }

  among(ids: string[]): Promise<Log[]> {
    return this.logs.findBy({ id: In(ids) });
  }

  /** The newest log of that name, of the first type that has one. */
  async findByName(tenantId: string, name: string, type?: LogType): Promise<Log | null> {
    const [found] = await this.db.query<{ id: string }>(
      `SELECT id FROM logs WHERE tenant_id = $1 AND lower_name = $2 AND type = ANY($3)
       ORDER BY array_position($3, type), created_at DESC LIMIT 1`,
      [tenantId, name.toLowerCase(), type ? [type] : LOG_TYPES],
    );
    return found ? this.find(tenantId, found.id) : null;
  }

  /** Deletes the logs that have had no line and no container for a day. */
  async deleteUnused(): Promise<void> {
    await this.db.query(
      `DELETE FROM logs log WHERE updated_at < now() - interval '1 day'
         AND NOT EXISTS (SELECT FROM log_segments WHERE log_id = log.id)
         AND NOT EXISTS (SELECT FROM log_sources WHERE log_id = log.id AND host_id IS NOT NULL)`,
    );
  }
}
