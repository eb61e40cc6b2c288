import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import { DeletedWith } from '#platform';
import { Secret } from './secret.entity.js';

/** A variable whose value is a secret. It keeps that secret, or one version, from being deleted. */
@Entity('secret_uses')
@DeletedWith('resourceId')
export class SecretUse {
  /** Names a set of variables. It is `resourceId`, but for a scaling group, which has one for each template. */
  @PrimaryColumn('uuid') holderId!: string;
  @PrimaryColumn('text') variable!: string;
  @Index() @Column('uuid') resourceId!: string;
  @Index() @ForeignKey(() => Secret) @Column('uuid') secretId!: string;
  /** Null for the latest. */
  @Column('integer', { nullable: true }) version!: number | null;
}

export type SecretHolder = Pick<SecretUse, 'resourceId' | 'holderId'>;

/** Under which a holder's secrets are among its resource's dependencies. */
export const purposeOf = ({ holderId }: SecretHolder): string => `secrets of ${holderId}`;
