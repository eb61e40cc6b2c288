import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { Provider } from 'oidc-provider';

const newKey = () => ({
  ...generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' }),
  kid: 'only',
});

/** A real OpenID provider, which signs in whoever `person` is at that moment. */
export class IdentityProvider {
  person;
  /** Changes the token endpoint's answers, as someone between the two servers could. */
  tamper;
  #server = createServer();

  /** Resolves to the settings that make an api use it. */
  async listen() {
    await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    this.issuer = `http://127.0.0.1:${this.#server.address().port}`;
    return {
      CLOUDYARD_OIDC_ISSUER: this.issuer,
      CLOUDYARD_OIDC_CLIENT_ID: 'cloudyard',
      CLOUDYARD_OIDC_CLIENT_SECRET: 'secret of the client',
    };
  }

  serve(apiUrl) {
    const client = { client_id: 'cloudyard', client_secret: 'secret of the client' };
    const provider = new Provider(this.issuer, {
      clients: [{ ...client, redirect_uris: [`${apiUrl}/auth/sso/callback`] }],
      jwks: { keys: [newKey()] },
      cookies: { keys: ['only for tests'] },
      pkce: { required: () => true },
      features: { devInteractions: { enabled: false } },
      claims: { email: ['email', 'email_verified'], profile: ['name'] },
      ttl: { AccessToken: 600, Grant: 600, IdToken: 600, Interaction: 600, Session: 600 },
      findAccount: (_, accountId) => ({ accountId, claims: () => this.person }),
    });
    provider.use(async (context, next) => {
      await next();
      if (context.path === '/token' && this.tamper) context.body = this.tamper(context.body);
    });
    const answer = provider.callback();
    this.#server.on('request', async (request, response) => {
      if (!request.url.startsWith('/interaction/')) return answer(request, response);
      const result = await this.#decide(provider);
      await provider.interactionFinished(request, response, result);
    });
  }

  close() {
    this.#server.close().closeAllConnections();
  }

  async #decide(provider) {
    if (!this.person) return { error: 'access_denied' };
    const accountId = this.person.sub;
    const grant = new provider.Grant({ accountId, clientId: 'cloudyard' });
    grant.addOIDCScope('openid email profile');
    return { login: { accountId }, consent: { grantId: await grant.save() } };
  }
}

/** Follows redirects with cookies, as a browser does. Resolves to every address that it visited. */
export async function browse(start) {
  const cookies = new Map();
  const visited = [new URL(start)];
  for (;;) {
    const url = visited.at(-1);
    const cookie = [...cookies.values()].join('; ');
    const { headers } = await fetch(url, { redirect: 'manual', headers: { cookie } });
    for (const line of headers.getSetCookie()) cookies.set(line.split('=')[0], line.split(';')[0]);
    if (!headers.has('location')) return visited;
    visited.push(new URL(headers.get('location'), url));
  }
}
