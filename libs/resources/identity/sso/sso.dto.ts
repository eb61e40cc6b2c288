import { EXAMPLE_ID, EXAMPLE_TIME, Int, Out, Text } from '#platform';
import type { SsoLink } from './sso.entity.js';

export class StartSsoDto {
  @Int(
    'The browser brings the answer to this port of 127.0.0.1. Without one, it goes to the console.',
    49_152,
    {
      min: 1024,
      max: 65_535,
      optional: true,
    },
  )
  port?: number;
}

export class SsoCallbackQuery {
  @Text('As it was sent to the provider.', '5e1f…', { max: 200 }) state!: string;
}

export class FinishSsoDto {
  @Text('The secret of the sign-in.', 'cyo_7d2b…', { max: 200 }) secret!: string;
  @Text('The query that the browser came back with.', 'code=4f9a&state=5e1f', { max: 8192 })
  answer!: string;
  @Text('The token of an invitation to accept.', '', { max: 200, optional: true })
  invitation_token?: string;
}

export class SsoDto {
  @Out('Whether this installation has an OpenID provider.', true) is_enabled!: boolean;
}

export class SsoAttemptDto {
  @Out('The page to open in a browser.', 'https://id.example.com/auth?…')
  authorization_url!: string;
  @Out('Keep it for `POST /auth/sso/finish`, and never put it in a URL.', 'cyo_7d2b…')
  secret!: string;
  @Out('When it can no longer be finished.', EXAMPLE_TIME) expires_at!: Date;
}

export class SsoLinkDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('The provider.', 'https://id.example.com') issuer!: string;
  @Out("The provider's id for the account.", '248289761001') subject!: string;
  @Out('When it was linked.', EXAMPLE_TIME) created_at!: Date;
}

export const presentLink = ({ id, issuer, subject, createdAt }: SsoLink): SsoLinkDto => ({
  id,
  issuer,
  subject,
  created_at: createdAt,
});
