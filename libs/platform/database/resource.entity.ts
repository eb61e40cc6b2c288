import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { EntityClass } from './data-source.js';

/**
 * One row for each row of every `@Resource` table, maintained by a trigger on that table. Foreign
 * keys can then refer to this one table, whatever the kind of resource.
 */
@Entity('resources')
export class ResourceEntry {
  @PrimaryColumn('uuid') id!: string;
  @Index() @Column('uuid', { nullable: true }) tenantId!: string | null;
  @Column('text') type!: string;
  @Column('text', { nullable: true }) name!: string | null;
  /** The resource has a `deleted_at`, and its infrastructure is still being removed. */
  @Column('boolean') isDeleted!: boolean;
}

export interface ResourceType {
  /** The name that users see, such as `load balancer`. */
  type: string;
  /**
   * A user needs this to see the resource among another's dependencies. Without one, nobody sees
   * it.
   */
  permission?: `${string}:read`;
  /** It never keeps its tenant from being deleted: any that is in use is a part of something that does. */
  goesWithTenant?: boolean;
}

export const resourceEntities = new Map<EntityClass, ResourceType[]>();

/**
 * Declares that a table's rows can hold addresses, ports, capacity and keys, and can have
 * dependencies. With several types, each row's `kind` says which it is.
 */
export const Resource =
  (...types: [ResourceType, ...ResourceType[]]) =>
  (entity: EntityClass): void =>
    void resourceEntities.set(entity, types);

/**
 * Declares that a row is deleted with the resource that `property` names. The foreign key is
 * checked at the commit, since a new resource takes its address and its data key before its own row
 * is written.
 */
export const DeletedWith = (property: string): ClassDecorator =>
  ForeignKey(() => ResourceEntry, [property], ['id'], {
    onDelete: 'CASCADE',
    deferrable: 'INITIALLY DEFERRED',
  });
