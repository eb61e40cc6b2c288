// Users of their own for the requests that change an account, so that the tour's caller stays as it is.
import { randomUUID } from 'node:crypto';
import { TOTP } from 'otpauth';
import { PASSWORD } from '../cloud.js';

async function enrolled(cloud) {
  const user = await cloud.newUser();
  const totp = new TOTP({ secret: (await user.post('/auth/totp', { password: PASSWORD })).secret });
  return { user, totp };
}

async function withSecondFactor(cloud) {
  const { user, totp } = await enrolled(cloud);
  const { recovery_codes: codes } = await user.post('/auth/totp/confirm', {
    code: totp.generate(),
  });
  return { user, code: codes[0] };
}

export async function makeAccounts(cloud) {
  const giver = await cloud.newUser();
  const heir = await cloud.newMember(giver, 'admin');
  const [link] = await cloud.sql(
    `INSERT INTO sso_links (user_id, issuer, subject) VALUES ($1, 'https://nowhere.invalid', $2) RETURNING id`,
    [giver.userId, randomUUID()],
  );
  const [{ state }] = await cloud.sql(
    `INSERT INTO sso_attempts (state, redirect_uri, expires_at)
     VALUES ($1, 'https://nowhere.invalid', now() + interval '1 day') RETURNING state`,
    [randomUUID()],
  );
  const [renewing, disabling] = [await withSecondFactor(cloud), await withSecondFactor(cloud)];
  const { user: host } = renewing;
  const invitation = await host.post(`/tenants/${host.tenantId}/invitations`, {
    email: giver.email,
    role: 'viewer',
  });
  const reset = await cloud.operator.post('/admin/password-resets', { email: heir.email });
  return {
    invitation,
    reset,
    giver,
    heir,
    link,
    state,
    enrolling: await enrolled(cloud),
    renewing,
    disabling,
  };
}

export const accountHintsOf = ({
  giver,
  heir,
  link,
  state,
  enrolling,
  renewing,
  disabling,
  invitation,
  reset,
}) => ({
  'post /invitations/accept': { headers: giver.headers, body: { token: invitation.token } },
  'post /auth/reset-password': { body: { token: reset.token } },
  'post /tenants/{id}/transfer': {
    headers: giver.headers,
    has: { tenants: { id: giver.tenantId } },
    body: { to: heir.email },
  },
  'get /auth/sso/callback': { query: { state } },
  'delete /auth/sso/links/{id}': { headers: giver.headers, has: { links: link } },
  'post /auth/totp/confirm': {
    headers: enrolling.user.headers,
    body: { code: enrolling.totp.generate() },
  },
  'post /auth/totp/recovery-codes': {
    headers: renewing.user.headers,
    body: { code: renewing.code },
  },
  'post /auth/totp/disable': { headers: disabling.user.headers, body: { code: disabling.code } },
  'delete /admin/users/{id}/totp': { has: { users: { id: renewing.user.userId } } },
});
