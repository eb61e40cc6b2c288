import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned } from '#platform';
import { workKind } from '#reconcile';
import { Snapshot } from './snapshot.entity.js';

export const RESTORE = workKind('restore', 'transfer', { mayGiveUp: true, isTransfer: true });

/** A snapshot on its way into a new volume. The row goes when that has ended, well or badly. */
@Entity('snapshot_restores')
export class Restore extends Owned {
  @Index() @ForeignKey(() => Snapshot) @Column('uuid') snapshotId!: string;
  @Column('uuid') volumeId!: string;
}
