import { Column, Entity, ForeignKey, Index } from 'typeorm';
import { Owned } from '#platform';
import { workKind } from '#reconcile';
import { Snapshot } from './snapshot.entity.js';

export const RESTORE = workKind('restore', 'transfer', { mayGiveUp: true, isTransfer: true });

/** A restore of a snapshot into a new volume. The row is deleted when the restore succeeds or fails. */
@Entity('snapshot_restores')
export class Restore extends Owned {
  @Index() @ForeignKey(() => Snapshot) @Column('uuid') snapshotId!: string;
  @Column('uuid') volumeId!: string;
}
