import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { Retained } from '#platform';

export const REPORT_MONTHS = 36;

/** What a report adds up, under the API's field names, which are also the columns' names. */
export const AMOUNTS = [
  'instance_hours',
  'measured_hours',
  'reserved_vcpu_hours',
  'used_vcpu_hours',
  'reserved_memory_gb_hours',
  'used_memory_gb_hours',
  'reserved_storage_gb_hours',
  'used_storage_gb_hours',
  'reserved_cost',
  'used_cost',
] as const;
export type Amounts = Record<(typeof AMOUNTS)[number], number>;

/** One resource's amounts in one month. It outlives the resource and the tenant, so it has no foreign key. */
@Entity('usage_months')
@Retained((REPORT_MONTHS + 1) * 31, 'month')
@Index(['ownerId', 'month'])
export class UsageMonth {
  /** Its first instant, in UTC. */
  @PrimaryColumn('timestamptz') month!: Date;
  @PrimaryColumn('uuid') resourceId!: string;
  /** The tenant. It is not named `tenant_id`, since rows with that column are deleted with their tenant. */
  @Column('uuid') ownerId!: string;
  @Column('text', { nullable: true }) tenantSlug!: string | null;
  @Column('text') type!: string;
  @Column('text') name!: string;
  @Column('float8') instanceHours!: number;
  @Column('float8') measuredHours!: number;
  @Column('float8') reservedVcpuHours!: number;
  @Column('float8') usedVcpuHours!: number;
  @Column('float8') reservedMemoryGbHours!: number;
  @Column('float8') usedMemoryGbHours!: number;
  @Column('float8') reservedStorageGbHours!: number;
  @Column('float8') usedStorageGbHours!: number;
  @Column('float8') reservedCost!: number;
  @Column('float8') usedCost!: number;
}

/**
 * Its one row says up to when reservations have been counted. It moves in the transaction that counts
 * them, so each second is counted once, whichever leader does that.
 */
@Entity('usage_clock')
export class UsageClock {
  @PrimaryColumn('integer') id!: number;
  @Column('timestamptz') meteredThrough!: Date;
}

/** The first instant of a time's month, or of the month that is `later` months from that. */
export function monthOf(ms: number, later = 0): Date {
  const time = new Date(ms);
  return new Date(Date.UTC(time.getUTCFullYear(), time.getUTCMonth() + later));
}
