import { Column, Entity, PrimaryColumn, VirtualColumn } from 'typeorm';
import { Retained } from '#platform';
import { dueAtSql } from '#reconcile';
import type { WorkKind } from '#reconcile';

/** Stands in for a host, for resources that are on none. */
export const NO_HOST = '00000000-0000-0000-0000-000000000000';

/**
 * The leader's last check of a host. While its engine answers, the engine's events tell of every
 * change to a container or a network there. So one row vouches for all resources on the host, and
 * none of their rows is rewritten.
 */
@Entity('heartbeats')
@Retained(30, 'checked_at')
export class Heartbeat {
  @PrimaryColumn('uuid') hostId!: string;
  @Column('timestamptz') checkedAt!: Date;
  /** Null if its engine has never answered. */
  @Column('timestamptz', { nullable: true }) answeredAt!: Date | null;
}

/** How far a resource's row can be trusted. All times are by the database's clock. */
export interface Freshness {
  nowMs: number;
  checkedMs: number;
  answeredMs: number | null;
  /** When a worker is next to look at the resource. Null while one does, or if none has to. */
  dueMs: number | null;
}

interface FreshnessSource {
  /** SQL for the id of its host, given its table's alias. By default it is on no host. */
  hostId?: (alias: string) => string;
  /** The column with the id under which the ledger has its work, if that is not `id`. */
  workId?: string;
}

const inMs = (time: string) => `date_part('epoch', ${time}) * 1000`;

/** Reads a row's `Freshness` in the same statement as the row. Null if no worker has ever run. */
export function FreshnessColumn(kind: WorkKind, source: FreshnessSource = {}): PropertyDecorator {
  const { hostId = () => 'NULL', workId = 'id' } = source;
  const query = (alias: string) => `
    SELECT json_build_object(
      'nowMs', ${inMs('now()')},
      'checkedMs', ${inMs('heartbeat.checked_at')},
      'answeredMs', ${inMs('heartbeat.answered_at')},
      'dueMs', ${inMs(`(${dueAtSql(kind, `${alias}.${workId}`)})`)})
    FROM heartbeats heartbeat WHERE heartbeat.host_id = coalesce(${hostId(alias)}, '${NO_HOST}'::uuid)`;
  return VirtualColumn('json', { query });
}

/** For a table with a `host_id`. */
export const ON_ITS_HOST: FreshnessSource = { hostId: (alias) => `${alias}.host_id` };
