import { Column, Entity, Index } from 'typeorm';
import { Retained } from '#platform';
import type { AlertRule } from '#resources/model';
import { Scoped } from './scope.js';

/** One problem, from when it had lasted long enough to tell of, until it was over. */
@Entity('alerts')
@Retained(90, 'resolved_at')
@Index(['key'], { unique: true, where: 'resolved_at IS NULL' })
export class Alert extends Scoped {
  /** The same for all problems that count as one. See `keyOf`. */
  @Column('text') key!: string;
  @Column('text') rule!: AlertRule;
  @Column('uuid') subjectId!: string;
  @Column('text') subjectType!: string;
  @Column('text') subjectName!: string;
  /** As of its latest message. */
  @Column('text') reason!: string;
  /** Once true, it stays so. */
  @Column('boolean') isDown!: boolean;
  @Index() @Column('timestamptz', { nullable: true }) resolvedAt!: Date | null;
  /** It ended because its rule was turned off, and the problem may still be there. */
  @Column('boolean', { default: false }) isSilenced!: boolean;
}

/** Rules are on unless they have a row here. */
@Entity('disabled_alert_rules')
export class DisabledRule extends Scoped {
  @Column('text') rule!: AlertRule;
}
