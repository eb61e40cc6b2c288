import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

/**
 * A host's rows add up to what its placements take. A trigger on those adds a row for each change,
 * so that no two changes wait for one total.
 */
@Entity('host_loads')
export class HostLoad {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @Column('uuid') hostId!: string;
  @Column('integer') residents!: number;
  /** Exact, so that a fraction which is added and taken away leaves nothing. */
  @Column('numeric') cpus!: string;
  @Column('bigint') memoryMb!: number;
}
