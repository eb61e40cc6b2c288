import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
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
  const body = { email: entries.text('email'), password: entries.text('password') };
  const session = await clientOf().call('POST /auth/login', { body });
  return { key: session.api_key, keyId: session.api_key_id };
}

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
  const { mutate, reset, error, isPending } = useMutation({
    mutationFn: logIn,
    onSuccess: (login) => onSignIn(login),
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
      </form>
    </main>
  );
}
