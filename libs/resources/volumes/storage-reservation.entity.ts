import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/**
 * A host's rows add up to the sizes of its volumes. A trigger on `volumes` adds a row for each
 * change.
 */
@Entity('storage_reservations')
export class StorageReservation {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @Column('uuid') hostId!: string;
  @Column('integer') sizeGb!: number;
}
