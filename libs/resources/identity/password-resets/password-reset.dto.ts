import { Email, EXAMPLE_TIME, Out, Text } from '#platform';
import { NewPassword } from '../users/user.dto.js';

export class ForgotPasswordDto {
  @Email("The account's address.") email!: string;
}

export class ResetPasswordDto {
  @Text('The reset token, from the mail or from an operator.', 'cyr_9b1e…', { max: 200 })
  token!: string;
  @NewPassword() new_password!: string;
}

export class ResetTokenDto {
  @Out('For `POST /auth/reset-password`. It is shown only now.', 'cyr_9b1e…') token!: string;
  @Out('When it stops working.', EXAMPLE_TIME) expires_at!: Date;
}
