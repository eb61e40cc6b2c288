import { Email, EXAMPLE_ID, EXAMPLE_TIME, Out, Text } from '#platform';
import type { User } from './user.entity.js';

const EXAMPLE_PASSWORD = 'plum-Gravel-otter-9';

export const NewPassword = () =>
  Text('8 to 72 characters, with 50 bits of entropy or more.', EXAMPLE_PASSWORD, {
    min: 8,
    max: 72,
    verbatim: true,
  });

export class RegisterDto {
  @Email('The address that the user logs in with.') email!: string;
  @NewPassword() password!: string;
  @Text("The user's display name.", 'Your Name', { min: 2, max: 100 }) name!: string;
  @Text('The token of an invitation to this address. Required unless sign-up is open.', '', {
    max: 200,
    optional: true,
  })
  invitation_token?: string;
}

export class LoginDto {
  @Email('The address that the user registered with.') email!: string;
  @Text('The password.', EXAMPLE_PASSWORD, { min: 1, max: 72, verbatim: true }) password!: string;
  @Text("The authenticator's code or a recovery code, if the user has a second factor.", '', {
    max: 64,
    optional: true,
  })
  code?: string;
  @Text('The token of an invitation to accept. A user who is in no tenant needs one.', '', {
    max: 200,
    optional: true,
  })
  invitation_token?: string;
}

export class UserDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('The tenant that `role` is held in.', EXAMPLE_ID) tenant_id!: string;
  @Out('The tenant in which a login makes its key. Shown only to the user.', EXAMPLE_ID, {
    optional: true,
  })
  default_tenant_id?: string;
  @Out('The address that the user logs in with.', 'you@example.com') email!: string;
  @Out("The user's display name.", 'Your Name') name!: string;
  @Out("The user's role in that tenant.", 'developer') role!: string;
  @Out('Whether the user is a platform operator.', false) is_operator!: boolean;
  @Out('A disabled user can do nothing.', 'active', { enum: ['active', 'disabled'] })
  status!: string;
  @Out('When it was made.', EXAMPLE_TIME) created_at!: Date;
  @Out('When it last changed.', EXAMPLE_TIME) updated_at!: Date;
}

export class SessionDto {
  @Out('Who logged in.', UserDto) user!: UserDto;
  @Out('A new key, good for 30 days. It is shown only now.', 'cyk_0f3a…') api_key!: string;
  @Out("The key's id, by which to revoke it when signing out.", EXAMPLE_ID) api_key_id!: string;
}

export const presentPerson = (user: User): Omit<UserDto, 'tenant_id' | 'role'> => ({
  id: user.id,
  email: user.email,
  name: user.name,
  is_operator: user.isOperator,
  status: user.disabledAt ? 'disabled' : 'active',
  created_at: user.createdAt,
  updated_at: user.updatedAt,
});

export const presentUser = (user: User, tenantId: string, role: string): UserDto => ({
  ...presentPerson(user),
  tenant_id: tenantId,
  role,
});
