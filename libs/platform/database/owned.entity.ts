import {
  Column,
  CreateDateColumn,
  Generated,
  Index,
  PrimaryGeneratedColumn,
  UpdateDateColumn,
} from 'typeorm';

/** A row that the API lists. */
export abstract class Listed {
  @PrimaryGeneratedColumn('uuid') id!: string;
  /** The order of creation, which cursors follow. */
  @Column('bigint') @Generated('increment') position!: number;
  @CreateDateColumn({ type: 'timestamptz' }) createdAt!: Date;
  @UpdateDateColumn({ type: 'timestamptz' }) updatedAt!: Date;
}

/** A row that belongs to one tenant, and that requests read through `Database.owned`. */
@Index(['tenantId', 'position'])
export abstract class TenantScoped extends Listed {
  @Column('uuid') tenantId!: string;
}

export abstract class Owned extends TenantScoped {
  /** The user who made the resource, or the resource that this row is a part of. */
  @Column('uuid') userId!: string;
}

export const uniquelyNamed: string[] = [];

/**
 * Declares that `name` is unique within a tenant, whatever its letter case. TypeORM cannot describe
 * such an index, so `schemaDrift` looks for it.
 */
export function UniqueName(table: string): ClassDecorator {
  uniquelyNamed.push(table);
  return Index(`${table}_name_key`, { synchronize: false });
}
