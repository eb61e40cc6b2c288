import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A deleted user or service account, so that the audit log can still say who acted. */
@Entity('former_actors')
export class FormerActor {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') kind!: 'user' | 'service account';
  /** A user's email address. */
  @Column('text') name!: string;
}
