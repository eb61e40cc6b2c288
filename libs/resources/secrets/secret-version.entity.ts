import { Column, Entity, ForeignKey, Unique } from 'typeorm';
import { Owned } from '#platform';
import { Secret } from './secret.entity.js';

@Entity('secret_versions')
@Unique(['secretId', 'version'])
export class SecretVersion extends Owned {
  @ForeignKey(() => Secret, { onDelete: 'CASCADE' }) @Column('uuid') secretId!: string;
  @Column('integer') version!: number;
  /** Sealed under the secret's data key, and not selected by default. */
  @Column('bytea', { select: false }) sealedValue!: Buffer;
}

export const placeOf = (version: number): string => `version ${version}`;
