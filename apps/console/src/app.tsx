import { QueryCache, QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { useMemo, useState } from 'react';
import { Route, Router, Switch } from 'wouter';
import { navigate, useHashLocation } from 'wouter/use-hash-location';
import { hasStatus } from './data.js';
import { KINDS } from './kinds/index.js';
import { DeadLetters, Hosts, Workers } from './pages/operators.js';
import { Overview } from './pages/overview.js';
import { RunPage } from './pages/run.js';
import { SignIn } from './pages/sign-in.js';
import { Empty, Page } from './parts/page.js';
import { clientOf, SessionContext, storedLogin, storeLogin } from './session.js';
import type { Login, Session } from './session.js';
import { Shell } from './shell.js';

/** Its routes follow a #, since the same paths without one are the API's. */
function Pages() {
  return (
    <Router hook={useHashLocation}>
      <Shell>
        <Switch>
          <Route path="/" component={Overview} />
          {KINDS.map(({ path, List }) => (
            <Route key={path} path={path} component={List} />
          ))}
          {KINDS.map(({ path, Detail }) => (
            <Route key={path} path={`${path}/:id`}>
              {({ id = '' }: { id?: string }) => <Detail key={id} id={id} />}
            </Route>
          ))}
          <Route path="/runs/:id">{({ id }) => <RunPage key={id} id={id} />}</Route>
          <Route path="/hosts" component={Hosts} />
          <Route path="/workers" component={Workers} />
          <Route path="/dead-letters" component={DeadLetters} />
          <Route>
            <Page title="Not found">
              <Empty>There is no such page.</Empty>
            </Page>
          </Route>
        </Switch>
      </Shell>
    </Router>
  );
}

type Adopt = (login?: Login, notice?: string) => void;

function sessionOf(login: Login, adopt: Adopt, tell: (notice: string) => void): Session {
  const client = clientOf(login);
  return {
    client,
    switchTenant(tenantId) {
      adopt({ ...login, tenantId });
      navigate('/');
    },
    signOut() {
      adopt();
      if (!login.keyId) return;
      client
        .with({ tenant: undefined })
        .call('DELETE /auth/keys/{id}', { path: { id: login.keyId } })
        .catch(() => tell('You are signed out here, but the server could not be told.'));
    },
  };
}

/** A cache for each login and tenant, so that nothing of one is ever shown as another's. */
function queriesOf(login: Login | undefined, session: Session | undefined, adopt: Adopt) {
  const queryCache = new QueryCache({
    onError(error, { queryKey }) {
      if (storedLogin()?.key !== login?.key) return;
      if (hasStatus(error, 401)) adopt(undefined, 'Your key has expired or been revoked.');
      else if (hasStatus(error, 403) && queryKey[0] === 'me' && login?.tenantId)
        session?.switchTenant();
    },
  });
  const always = { retry: false, networkMode: 'always' } as const;
  return new QueryClient({ queryCache, defaultOptions: { queries: always, mutations: always } });
}

export function App() {
  const [login, setLogin] = useState(storedLogin);
  const [notice, setNotice] = useState<string>();

  const { session, queries, adopt } = useMemo(() => {
    const adopt: Adopt = (next, why) => {
      storeLogin(next);
      setLogin(next);
      setNotice(why);
    };
    const session = login && sessionOf(login, adopt, setNotice);
    return { session, adopt, queries: queriesOf(login, session, adopt) };
  }, [login]);

  return (
    <QueryClientProvider client={queries} key={`${login?.key ?? ''} ${login?.tenantId ?? ''}`}>
      {session ? (
        <SessionContext value={session}>
          <Pages />
        </SessionContext>
      ) : (
        <SignIn notice={notice} onSignIn={adopt} />
      )}
    </QueryClientProvider>
  );
}
