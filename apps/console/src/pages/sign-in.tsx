import { useMutation, useQuery } from '@tanstack/react-query';
import { useEffect, useState } from 'react';
import { ApiError } from '#client';
import { Entries, Field } from '../parts/form.js';
import { Problem } from '../parts/page.js';
import { clientOf } from '../session.js';
import type { Login } from '../session.js';

async function logIn(entries: Entries): Promise<Login> {
  const key = entries.optional('key');
  if (key) {
    if (!/^[!-~]+$/.test(key)) throw new Error('An API key is one word, such as cyk_0f3a.');
    await clientOf({ key }).call('GET /auth/me');
    return { key };
  }
  const body = {
    email: entries.text('email'),
    password: entries.text('password'),
    code: entries.optional('code'),
  };
  const session = await clientOf().call('POST /auth/login', { body });
  return { key: session.api_key, keyId: session.api_key_id };
}

const SSO_SECRET = 'cloudyard.sso';

async function startSingleSignOn(): Promise<void> {
  const attempt = await clientOf().call('POST /auth/sso/start', { body: {} });
  sessionStorage.setItem(SSO_SECRET, attempt.secret);
  location.assign(attempt.authorization_url);
}

/** The provider's answer counts only in the tab that started the sign-in, and only once. */
function takeSsoAnswer(): { secret: string; answer: string } | undefined {
  const secret = sessionStorage.getItem(SSO_SECRET);
  const answer = location.search.slice(1);
  if (!secret || !answer) return undefined;
  sessionStorage.removeItem(SSO_SECRET);
  history.replaceState(null, '', location.pathname);
  return { secret, answer };
}

function SingleSignOn({ onSignIn }: Pick<SignInProps, 'onSignIn'>) {
  const sso = useQuery({ queryKey: ['sso'], queryFn: () => clientOf().call('GET /auth/sso') });
  const start = useMutation({ mutationFn: startSingleSignOn });
  const { mutate: finish, error } = useMutation({
    mutationFn: (body: { secret: string; answer: string }) =>
      clientOf().call('POST /auth/sso/finish', { body }),
    onSuccess: (session) => onSignIn({ key: session.api_key, keyId: session.api_key_id }),
  });
  useEffect(() => {
    const answer = takeSsoAnswer();
    if (answer) finish(answer);
  }, [finish]);
  if (!sso.data?.is_enabled) return null;
  return (
    <>
      <button type="button" onClick={() => start.mutate()}>
        Use single sign-on
      </button>
      <Problem error={start.error ?? error} />
    </>
  );
}

const CodeField = () => (
  <Field
    label="Code"
    name="code"
    autoComplete="one-time-code"
    required
    autoFocus
    hint="From your authenticator, or a recovery code."
  />
);

const KeyField = () => (
  <Field
    label="API key"
    name="key"
    type="password"
    required
    autoFocus
    hint="The first start printed the operator's."
  />
);

const PasswordFields = () => (
  <>
    <Field
      label="Email"
      name="email"
      inputMode="email"
      autoComplete="username"
      required
      autoFocus
    />
    <Field
      label="Password"
      name="password"
      type="password"
      autoComplete="current-password"
      required
    />
  </>
);

interface SignInProps {
  notice?: string;
  onSignIn: (login: Login) => void;
}

export function SignIn({ notice, onSignIn }: SignInProps) {
  const [isByKey, setByKey] = useState(false);
  const [needsCode, setNeedsCode] = useState(false);
  const { mutate, reset, error, isPending } = useMutation({
    mutationFn: logIn,
    onSuccess: (login) => onSignIn(login),
    onError: (failure) =>
      setNeedsCode(failure instanceof ApiError && failure.details.needs_code === true),
  });
  return (
    <main className="sign-in">
      <form className="card" onSubmit={(event) => mutate(new Entries(event))}>
        <h1 className="brand">
          <img src="console/icon.svg" alt="" />
          Cloudyard
        </h1>
        {notice && (
          <p role="status" className="reason">
            {notice}
          </p>
        )}
        {isByKey ? <KeyField /> : <PasswordFields />}
        {needsCode && !isByKey && <CodeField />}
        <Problem error={error} />
        <button className="primary" disabled={isPending}>
          Sign in
        </button>
        <button
          type="button"
          className="quiet"
          onClick={() => {
            setByKey(!isByKey);
            reset();
          }}
        >
          {isByKey ? 'Use a password' : 'Use an API key'}
        </button>
        <SingleSignOn onSignIn={onSignIn} />
      </form>
    </main>
  );
}
