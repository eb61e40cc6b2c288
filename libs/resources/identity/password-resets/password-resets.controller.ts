import { Body, Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, MessageDto, Route } from '#platform';
import { ForgotPasswordDto, ResetPasswordDto, ResetTokenDto } from './password-reset.dto.js';
import { PasswordResetsService } from './password-resets.service.js';

@ApiTags('Auth')
@CommandGroup('password', { about: 'Password resets' })
@Controller()
export class PasswordResetsController {
  constructor(private readonly resets: PasswordResetsService) {}

  @Route('POST /auth/forgot-password', {
    id: 'PasswordResets_forgot',
    summary: 'Ask for a reset token by mail',
    description: 'The answer is the same whether or not the address has an account.',
    access: 'open',
    returns: MessageDto,
  })
  async forgot(@Body() { email }: ForgotPasswordDto) {
    await this.resets.mailToken(email);
    return {
      message:
        'If that address has an account and this installation sends mail, a token is on its ' +
        'way. If none comes, an operator can issue one.',
    };
  }

  @Route('POST /auth/reset-password', {
    id: 'PasswordResets_reset',
    summary: 'Set a new password with a reset token',
    description: 'A token works once, within an hour. The keys of earlier logins are revoked.',
    access: 'open',
    returns: MessageDto,
  })
  async reset(@Body() request: ResetPasswordDto) {
    await this.resets.reset(request);
    return { message: 'The password is changed.' };
  }

  @Route('POST /admin/password-resets', {
    id: 'PasswordResets_issue',
    summary: 'Issue a reset token, for an operator to give to the user',
    access: 'operator',
    status: 201,
    returns: ResetTokenDto,
  })
  issue(@Body() { email }: ForgotPasswordDto) {
    return this.resets.issueForOperator(email);
  }
}
