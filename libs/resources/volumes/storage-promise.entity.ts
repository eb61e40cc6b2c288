import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/** A host's rows add up to the sizes of its volumes. A trigger on those adds a row for each change. */
@Entity('storage_promises')
export class StoragePromise {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @Column('uuid') hostId!: string;
  @Column('integer') sizeGb!: number;
}
