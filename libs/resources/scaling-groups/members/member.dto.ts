import { EXAMPLE_ID, EXAMPLE_TIME, Flag, Out } from '#platform';
import { MEMBER_STATES } from './member.entity.js';
import type { Member } from './member.entity.js';

export class ProtectDto {
  @Flag('Keeps the member through scale-in and rollouts. It is still replaced if it fails.')
  protected!: boolean;
}

export class GroupMemberDto {
  @Out('Its instance.', EXAMPLE_ID) instance_id!: string;
  @Out("Its instance's name.", 'web-3f0c1a52') name!: string;
  @Out('Its address in the VPC.', '10.208.0.3') private_ip!: string;
  @Out("The member's state, as last observed.", 'ready', { enum: MEMBER_STATES }) state!: string;
  @Out('Why it is not ready, or why it is leaving; otherwise empty.', '') state_reason!: string;
  @Out('Whether the member is kept through scale-in and rollouts.', false) protected!: boolean;
  @Out('The `template_version` that it was launched from.', 1) template_version!: number;
  @Out('When it was launched.', EXAMPLE_TIME) created_at!: Date;
}

export const presentMember = (member: Member): GroupMemberDto => ({
  instance_id: member.id,
  name: member.name,
  private_ip: member.address,
  state: member.state,
  state_reason: member.stateReason,
  protected: member.isProtected,
  template_version: member.templateNumber,
  created_at: member.launchedAt,
});
