import { Inject, Injectable } from '@nestjs/common';
import type { Configuration } from 'openid-client';
import { ApiError, codeOf, hashToken, log, messageOf, MINUTE_MS, quote, SETTINGS } from '#platform';
import type { Settings } from '#platform';

const TIMEOUT_SECONDS = 10;
const DISCOVERY_KEPT_MS = 10 * MINUTE_MS;

/** What the provider has said of the person who signed in. */
export interface ProviderAccount {
  issuer: string;
  subject: string;
  email?: string;
  isEmailVerified: boolean;
  name?: string;
}

/** All three come from the client's secret, so the database holds nothing that could finish a sign-in. */
export const checksOf = (secret: string) => ({
  state: hashToken(`state ${secret}`),
  nonce: hashToken(`nonce ${secret}`),
  verifier: hashToken(`verifier ${secret}`),
});

/** Most installations have no provider, and never load the library. */
const library = () => import('openid-client');
const textOf = (claim: unknown) => (typeof claim === 'string' ? claim : undefined);

/** The operator's OpenID provider, spoken to with the authorization code flow and PKCE. */
@Injectable()
export class OidcProvider {
  private discovered?: { configuration: Configuration; untilMs: number };

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  get isConfigured(): boolean {
    return this.settings.CLOUDYARD_OIDC_ISSUER !== undefined;
  }

  async authorizationUrl(secret: string, redirectUri: string): Promise<string> {
    const configuration = await this.discover();
    const oidc = await library();
    const { state, nonce, verifier } = checksOf(secret);
    return oidc.buildAuthorizationUrl(configuration, {
      redirect_uri: redirectUri,
      scope: 'openid email profile',
      state,
      nonce,
      code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
    }).href;
  }

  /** @param answer the redirect URI, with the query that the provider added. */
  async redeem(secret: string, answer: URL): Promise<ProviderAccount> {
    const configuration = await this.discover();
    const oidc = await library();
    const { state, nonce, verifier } = checksOf(secret);
    try {
      const tokens = await oidc.authorizationCodeGrant(configuration, answer, {
        expectedState: state,
        expectedNonce: nonce,
        pkceCodeVerifier: verifier,
      });
      const token = tokens.claims();
      if (!token) throw new Error('it has no ID token');
      const needsUserInfo = !token.email && configuration.serverMetadata().userinfo_endpoint;
      const claims = needsUserInfo
        ? await oidc.fetchUserInfo(configuration, tokens.access_token, token.sub)
        : token;
      return {
        issuer: token.iss,
        subject: token.sub,
        email: textOf(claims.email)?.trim().toLowerCase(),
        // Amazon Cognito sends this claim as text.
        isEmailVerified: claims.email_verified === true || textOf(claims.email_verified) === 'true',
        name: textOf(claims.name),
      };
    } catch (error) {
      if (error instanceof TypeError || codeOf(error) === 'OAUTH_TIMEOUT') throw unavailable(error);
      const isFromProvider =
        error instanceof oidc.AuthorizationResponseError || error instanceof oidc.ResponseBodyError;
      if (
        error instanceof oidc.WWWAuthenticateChallengeError ||
        (isFromProvider && error.error === 'invalid_client')
      ) {
        const advice =
          'An operator must check CLOUDYARD_OIDC_CLIENT_ID and CLOUDYARD_OIDC_CLIENT_SECRET.';
        throw new ApiError(
          'UNAUTHORIZED',
          `The provider does not accept this installation. ${advice}`,
        );
      }
      const fault = isFromProvider
        ? `The provider refused the sign-in with ${quote(error.error)}`
        : `The provider's answer is not valid: ${causeOf(error)}`;
      throw new ApiError('UNAUTHORIZED', `${fault}. Start the sign-in again.`);
    }
  }

  private async discover(): Promise<Configuration> {
    const { CLOUDYARD_OIDC_ISSUER: issuer, CLOUDYARD_OIDC_CLIENT_ID: clientId } = this.settings;
    if (!issuer || !clientId) {
      const advice = 'An operator can set CLOUDYARD_OIDC_ISSUER.';
      throw new ApiError('CONFLICT', `This installation has no single sign-on. ${advice}`);
    }
    if (this.discovered && performance.now() < this.discovered.untilMs) {
      return this.discovered.configuration;
    }
    const oidc = await library();
    const secret = this.settings.CLOUDYARD_OIDC_CLIENT_SECRET;
    const execute = [oidc.enableNonRepudiationChecks];
    // The settings allow http only for a provider on this machine.
    // eslint-disable-next-line @typescript-eslint/no-deprecated
    if (issuer.startsWith('http:')) execute.push(oidc.allowInsecureRequests);
    const basic = oidc.ClientSecretBasic(secret);
    const post = oidc.ClientSecretPost(secret);
    const authenticate: typeof basic = (server, ...rest) => {
      const takesPost =
        server.token_endpoint_auth_methods_supported?.includes('client_secret_post');
      (takesPost ? post : basic)(server, ...rest);
    };
    const configuration = await oidc
      .discovery(new URL(issuer), clientId, secret, secret ? authenticate : oidc.None(), {
        execute,
        timeout: TIMEOUT_SECONDS,
      })
      .catch((error: unknown) => {
        throw unavailable(error);
      });
    this.discovered = { configuration, untilMs: performance.now() + DISCOVERY_KEPT_MS };
    return configuration;
  }
}

/** Only messages are passed on, since the library's errors also carry tokens. */
const causeOf = (error: unknown) =>
  messageOf(error instanceof Error && error.cause instanceof Error ? error.cause : error);

function unavailable(error: unknown): ApiError {
  log.warn({ reason: causeOf(error) }, 'could not use the provider at CLOUDYARD_OIDC_ISSUER');
  return new ApiError(
    'UNAVAILABLE',
    'The sign-in provider does not answer as it should. Try again, or ask an operator.',
  );
}
