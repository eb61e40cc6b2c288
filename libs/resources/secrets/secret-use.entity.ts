import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { DeletedWith } from '#platform';
import { Secret } from './secret.entity.js';

/** A variable whose value is a secret. A use keeps that secret, or one version, from being deleted. */
@Entity('secret_uses')
@DeletedWith('resourceId')
export class SecretUse {
  /**
   * Identifies a set of variables. This equals `resourceId`, except for a scaling group, which has
   * a set for each template.
   */
  @PrimaryColumn('uuid') holderId!: string;
  @PrimaryColumn('text') variable!: string;
  @Index() @Column('uuid') resourceId!: string;
  @Index() @ForeignKey(() => Secret) @Column('uuid') secretId!: string;
  /** Null for the latest. */
  @Column('integer', { nullable: true }) version!: number | null;
}

export type SecretHolder = Pick<SecretUse, 'resourceId' | 'holderId'>;

/** The purpose under which a holder's secrets are among its resource's dependencies. */
export const purposeOf = ({ holderId }: SecretHolder): string => `secrets of ${holderId}`;
