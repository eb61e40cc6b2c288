import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { Retained } from '#platform';
import type { Traffic } from '#resources/model';

export const HISTORY_DAYS = 31;

/** What one round measured of a resource. A figure that was not measured is left out. */
export interface Figures {
  /** 1 is one core. */
  cpus?: number;
  memoryBytes?: number;
  diskBytes?: number;
  traffic?: Traffic;
}

/** A resource that has a history. The row outlives the resource for as long as that history does. */
@Entity('usage_resources')
@Retained(HISTORY_DAYS, 'measured_at')
export class UsageResource {
  @PrimaryColumn('uuid') id!: string;
  @Index() @ForeignKey('tenants', { onDelete: 'CASCADE' }) @Column('uuid') tenantId!: string;
  @Column('text') type!: string;
  @Column('text') name!: string;
  /** The group of a member. */
  @Column('uuid', { nullable: true }) partOf!: string | null;
  /** The last round that found it. An index would make each round's update dearer. */
  @Column('timestamptz') measuredAt!: Date;
  @Column('jsonb') figures!: Figures;
}

/** The sums over the rounds within one step. A count of 0 is a gap. */
export abstract class UsageStep {
  @ForeignKey(() => UsageResource, { onDelete: 'CASCADE' })
  @PrimaryColumn('uuid')
  resourceId!: string;
  @Index() @PrimaryColumn('timestamptz') time!: Date;
  @Column('float8') cpuSum!: number;
  @Column('integer') cpuCount!: number;
  @Column('float8') memorySum!: number;
  @Column('integer') memoryCount!: number;
  @Column('float8', { nullable: true }) memoryMax!: number | null;
  /** The last that was measured. */
  @Column('float8', { nullable: true }) diskBytes!: number | null;
  @Column('float8') trafficSeconds!: number;
  @Column('float8') requests!: number;
  @Column('float8') responses!: number;
  @Column('float8') errors!: number;
  @Column('float8') latencySum!: number;
}

@Entity('usage_minutes')
@Retained(1, 'time')
export class UsageMinute extends UsageStep {}

@Entity('usage_half_hours')
@Retained(HISTORY_DAYS, 'time')
export class UsageHalfHour extends UsageStep {}

/** Each round is added to both, so older data needs no later work to be made coarser. */
export const RESOLUTIONS = {
  fine: { entity: UsageMinute, stepSeconds: 60 },
  coarse: { entity: UsageHalfHour, stepSeconds: 1800 },
};
export type Resolution = (typeof RESOLUTIONS)['fine'];
