import { Column, Entity, ForeignKey, Index, PrimaryColumn } from 'typeorm';
import type { Hook } from '#platform';
import { SecurityGroup } from './security-group.entity.js';

@Entity('security_group_members')
export class GroupMember {
  @ForeignKey(() => SecurityGroup, { onDelete: 'CASCADE' }) @PrimaryColumn('uuid') groupId!: string;
  @Index() @PrimaryColumn('uuid') memberId!: string;
  /** The kind of work that enforces the member's rules. */
  @Column('text') kind!: string;
  /** Null for a member that connects to nothing, and so is no rule's source. */
  @Column('inet', { nullable: true }) address!: string | null;
}

/** For members whose own ids no user sees: the resource that stands for each. */
export const MEMBERS_SHOWN_AS: Hook<
  [memberIds: string[]],
  { memberId: string; type: string; id: string }[]
> = { name: 'members shown as' };

/** The SQL for a `VirtualColumn` of a member's own entity, which lists its groups. */
export const groupIdsOf = (alias: string): string =>
  `SELECT array_agg(group_id ORDER BY group_id) FROM security_group_members WHERE member_id = ${alias}.id`;

/**
 * Something that forwards to a member and hides a connection's source address, such as an elastic
 * IP. The forwarder applies the member's ingress rules itself, and the member accepts all its
 * traffic.
 */
@Entity('security_group_forwarders')
export class Forwarder {
  @PrimaryColumn('uuid') id!: string;
  @Column('text') kind!: string;
  @Column('inet') address!: string;
  @Index() @Column('uuid') memberId!: string;
}
