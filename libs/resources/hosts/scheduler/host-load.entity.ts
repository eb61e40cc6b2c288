import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/**
 * A host's rows add up to what its placements reserve. A trigger on `placements` adds a row for
 * each change, so that concurrent changes never wait for one row's lock.
 */
@Entity('host_loads')
export class HostLoad {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @Column('uuid') hostId!: string;
  @Column('integer') placements!: number;
  /** A `numeric`, so that adding and then subtracting a fraction leaves exactly zero. */
  @Column('numeric') cpus!: string;
  @Column('bigint') memoryMb!: number;
}
