import { Injectable } from '@nestjs/common';
import { ApiError, Database, Deferred, fromNow, MINUTE_MS, newToken } from '#platform';
import type { SessionDto } from '../users/user.dto.js';
import { checksOf, OidcProvider } from './oidc-provider.js';
import { SsoAccounts } from './sso-accounts.js';
import type { FinishSsoDto, SsoAttemptDto } from './sso.dto.js';
import { SsoStore } from './sso.store.js';

const ATTEMPT_MINUTES = 10;

const unknownAttempt = () =>
  new ApiError(
    'UNAUTHORIZED',
    `This sign-in was not started here, is finished, or is over ${ATTEMPT_MINUTES} minutes old. Start again.`,
  );

/**
 * A sign-in needs both the secret of the client that started it, and the provider's answer, which
 * only the person's own browser gets. So a link that someone else started gains them nothing.
 */
@Injectable()
export class SsoService {
  constructor(
    private readonly db: Database,
    private readonly provider: OidcProvider,
    private readonly store: SsoStore,
    private readonly accounts: SsoAccounts,
  ) {}

  /** It may call the provider, so call it outside any transaction. */
  async start(origin: string, port?: number, userId?: string): Promise<SsoAttemptDto> {
    const secret = newToken('cyo');
    const redirectUri = `${origin}/auth/sso/callback`;
    const url = await this.provider.authorizationUrl(secret, redirectUri);
    const expiresAt = fromNow(ATTEMPT_MINUTES * MINUTE_MS);
    const { state } = checksOf(secret);
    await this.store.addAttempt({
      state,
      redirectUri,
      port: port ?? null,
      userId: userId ?? null,
      expiresAt,
    });
    return { authorization_url: url, secret, expires_at: expiresAt };
  }

  /** Where the browser takes the provider's answer next. */
  async destinationOf(state: string, answer: URLSearchParams): Promise<string> {
    const attempt = await this.store.findAttempt(state);
    if (!attempt) throw unknownAttempt();
    const page = attempt.port ? `http://127.0.0.1:${attempt.port}/signed-in` : '/';
    return `${page}?${answer.toString()}`;
  }

  /** The attempt is used up before the provider is asked, so that no answer is tried twice. */
  async finish({ secret, answer, invitation_token }: FinishSsoDto): Promise<Deferred<SessionDto>> {
    const attempt = await this.store.takeAttempt(checksOf(secret).state);
    if (!attempt) throw unknownAttempt();
    const url = new URL(attempt.redirectUri);
    url.search = answer;
    return new Deferred(async () => {
      const account = await this.provider.redeem(secret, url);
      return this.db.transaction(async () => {
        if (attempt.userId) await this.accounts.link(attempt.userId, account);
        return this.accounts.signIn(account, invitation_token);
      });
    });
  }
}
