import { Email, EXAMPLE_ID, EXAMPLE_TIME, Out, OwnedDto, presentOwned, Ref, Text } from '#platform';
import type { Invitation } from './invitation.entity.js';

export class AddMemberDto {
  @Email("The user's email address.") email!: string;
  @Ref('The name or id of a role that allows no more than yours.', 'developer') role!: string;
}

export class AcceptInvitationDto {
  @Text('The token of the invitation.', 'cyi_52c7…', { max: 200 }) token!: string;
}

export class InvitationDto extends OwnedDto {
  @Out('The only address that can accept it.', 'you@example.com') email!: string;
  @Out('The role that it gives.', EXAMPLE_ID) role_id!: string;
  @Out(
    'The token to give to the invited person. It is shown only when the invitation is made.',
    'cyi_52c7…',
    { optional: true },
  )
  token?: string;
  @Out('When it stops working.', EXAMPLE_TIME) expires_at!: Date;
}

export const presentInvitation = (invitation: Invitation): InvitationDto =>
  presentOwned(invitation, {
    email: invitation.email,
    role_id: invitation.roleId,
    expires_at: invitation.expiresAt,
  });
