import { Column, Entity, PrimaryColumn } from 'typeorm';

export const MAX_RETENTION_DAYS = 90;
export const DEFAULT_LOG_SETTINGS = { retentionDays: 14, maxMb: 1024 };

/** A tenant without a row has the defaults. */
@Entity('log_settings')
export class LogSettings {
  @PrimaryColumn('uuid') tenantId!: string;
  @Column('integer', { nullable: true }) retentionDays!: number | null;
  /** The cap on the compressed size of all its logs. Only an operator sets it. */
  @Column('integer', { nullable: true }) maxMb!: number | null;
}
