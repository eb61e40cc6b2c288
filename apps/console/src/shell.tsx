import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { CALM_MS, useLive, useMe } from './data.js';
import { KINDS } from './kinds/index.js';
import { useSession } from './session.js';
import { toggleTheme, useTheme } from './theme.js';

const FOR_OPERATORS = { '/hosts': 'Hosts', '/workers': 'Workers', '/dead-letters': 'Dead letters' };

function NavLink({ path, children }: { path: string; children: ReactNode }) {
  const [location] = useLocation();
  const isHere = location === path || location.startsWith(`${path}/`);
  return (
    <Link href={path} aria-current={isHere ? 'page' : undefined}>
      {children}
    </Link>
  );
}

function TenantSwitch() {
  const { switchTenant } = useSession();
  const me = useMe();
  const tenants = useLive(['tenants'], (client) => client.all('GET /tenants'), CALM_MS);
  if (!me.data || !tenants.data) return null;
  return (
    <select
      aria-label="Tenant"
      value={me.data.tenant_id}
      onChange={({ target }) => switchTenant(target.value)}
    >
      {tenants.data.map(({ id, name }) => (
        <option key={id} value={id}>
          {name}
        </option>
      ))}
    </select>
  );
}

export function Shell({ children }: { children: ReactNode }) {
  const { signOut } = useSession();
  const me = useMe();
  const theme = useTheme();
  return (
    <div className="shell">
      <button className="skip" onClick={() => document.querySelector('h1')?.focus()}>
        Skip to the page
      </button>
      <header>
        <Link href="/" className="brand">
          <img src="console/icon.svg" alt="" />
          Cloudyard
        </Link>
        <TenantSwitch />
        <span className="who">{me.data?.email}</span>
        <button className="quiet" onClick={toggleTheme}>
          {theme === 'dark' ? 'Light' : 'Dark'}
        </button>
        <button className="quiet" onClick={signOut}>
          Sign out
        </button>
      </header>
      <nav aria-label="Pages">
        <NavLink path="/">Overview</NavLink>
        {KINDS.map(({ path, title }) => (
          <NavLink key={path} path={path}>
            {title}
          </NavLink>
        ))}
        {me.data?.is_operator && (
          <>
            <p>Operator</p>
            {Object.entries(FOR_OPERATORS).map(([path, title]) => (
              <NavLink key={path} path={path}>
                {title}
              </NavLink>
            ))}
          </>
        )}
        <p>More</p>
        <a href="swagger" target="_blank" rel="noreferrer">
          API reference
        </a>
      </nav>
      <main>{children}</main>
    </div>
  );
}
