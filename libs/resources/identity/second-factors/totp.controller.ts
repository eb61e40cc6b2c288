import { Body, Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, Deferred, MessageDto, Route } from '#platform';
import {
  EnrollTotpDto,
  RecoveryCodesDto,
  TotpCodeDto,
  TotpDto,
  TotpSecretDto,
} from './totp.dto.js';
import { TotpService } from './totp.service.js';

@ApiTags('Auth')
@CommandGroup('totp', { about: 'Your second factor: codes from an authenticator' })
@Controller()
export class TotpController {
  constructor(private readonly totp: TotpService) {}

  @Route('GET /auth/totp', {
    id: 'Totp_get',
    summary: 'Show whether you have a second factor',
    access: 'self',
    returns: TotpDto,
  })
  get() {
    return this.totp.get();
  }

  @Route('POST /auth/totp', {
    id: 'Totp_enroll',
    command: false,
    summary: 'Get a secret for an authenticator',
    description: 'Logins need no code until you have confirmed it.',
    access: 'self',
    status: 201,
    returns: TotpSecretDto,
  })
  enroll(@Body() { password }: EnrollTotpDto) {
    return new Deferred(() => this.totp.enroll(password));
  }

  @Route('POST /auth/totp/confirm', {
    id: 'Totp_confirm',
    summary: 'Turn the second factor on with its first code, and get recovery codes',
    access: 'self',
    returns: RecoveryCodesDto,
  })
  confirm(@Body() { code }: TotpCodeDto) {
    return new Deferred(() => this.totp.confirm(code));
  }

  @Route('POST /auth/totp/recovery-codes', {
    id: 'Totp_newRecoveryCodes',
    summary: 'Replace your recovery codes',
    access: 'self',
    returns: RecoveryCodesDto,
  })
  newRecoveryCodes(@Body() { code }: TotpCodeDto) {
    return new Deferred(() => this.totp.renewRecoveryCodes(code));
  }

  @Route('POST /auth/totp/disable', {
    id: 'Totp_disable',
    summary: 'Turn the second factor off',
    access: 'self',
    returns: MessageDto,
  })
  disable(@Body() { code }: TotpCodeDto) {
    return new Deferred(async () => {
      await this.totp.disable(code);
      return { message: 'Logins no longer need a code.' };
    });
  }
}
