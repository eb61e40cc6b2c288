import { Out, Text } from '#platform';

export class EnrollTotpDto {
  @Text('Your password.', 'plum-Gravel-otter-9', { min: 1, max: 72, verbatim: true })
  password!: string;
}

export class TotpCodeDto {
  @Text("The authenticator's code. Once it is confirmed, a recovery code will do too.", '123456', {
    min: 1,
    max: 64,
  })
  code!: string;
}

export class TotpDto {
  @Out('`pending` is from enrolment until a code has confirmed it.', 'on', {
    enum: ['off', 'pending', 'on'],
  })
  status!: string;
  @Out('How many recovery codes have not been used.', 10) recovery_codes_left!: number;
}

export class TotpSecretDto {
  @Out('To type into an authenticator. It is shown only now.', 'JBSWY3DPEHPK3PXP') secret!: string;
  @Out('The same, for a QR code.', 'otpauth://totp/Cloudyard:you?secret=JBSWY3DP') uri!: string;
}

export class RecoveryCodesDto {
  @Out("Each stands in once for an authenticator's code. They are shown only now.", [
    'k5sw-y3dp-ehpk-3pxp',
  ])
  recovery_codes!: string[];
}
