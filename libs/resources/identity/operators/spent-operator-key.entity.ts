import { Entity, PrimaryColumn } from 'typeorm';

/** A `CLOUDYARD_OPERATOR_KEY` that was installed once, so that a restart does not undo its revocation. */
@Entity('spent_operator_keys')
export class SpentOperatorKey {
  @PrimaryColumn('text') hash!: string;
}
