import { SqlMigration } from './sql-migration.js';

export class Identity1797800000002 extends SqlMigration {
  readonly sql = `
CREATE TABLE users (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  position bigserial NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  updated_at timestamptz NOT NULL DEFAULT now(),
  email text NOT NULL,
  name text NOT NULL,
  password_hash text,
  is_operator boolean NOT NULL DEFAULT false,
  home_tenant_id uuid NOT NULL,
  default_tenant_id uuid NOT NULL,
  failed_logins integer NOT NULL DEFAULT '0',
  locked_until timestamptz,
  UNIQUE (email),
  PRIMARY KEY (id)
);

CREATE TABLE tenants (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  position bigserial NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  updated_at timestamptz NOT NULL DEFAULT now(),
  name text NOT NULL,
  slug text NOT NULL,
  owner_id uuid NOT NULL,
  plan text NOT NULL DEFAULT 'free',
  status text NOT NULL DEFAULT 'active',
  max_instances integer NOT NULL DEFAULT '10',
  max_vcpus integer NOT NULL DEFAULT '20',
  max_memory_mb integer NOT NULL DEFAULT '40960',
  max_storage_gb integer NOT NULL DEFAULT '500',
  PRIMARY KEY (id),
  FOREIGN KEY (owner_id) REFERENCES users(id)
);
CREATE INDEX ON tenants (owner_id);
CREATE UNIQUE INDEX tenants_slug_key ON tenants (lower(slug));

CREATE TABLE roles (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  position bigserial NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  updated_at timestamptz NOT NULL DEFAULT now(),
  tenant_id uuid NOT NULL,
  user_id uuid NOT NULL,
  name text NOT NULL,
  description text NOT NULL,
  is_built_in boolean NOT NULL DEFAULT false,
  permissions text array NOT NULL,
  PRIMARY KEY (id)
);
CREATE INDEX ON roles (tenant_id, position);
CREATE UNIQUE INDEX roles_name_key ON roles (tenant_id, lower(name));

CREATE TABLE memberships (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  position bigserial NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  updated_at timestamptz NOT NULL DEFAULT now(),
  tenant_id uuid NOT NULL,
  user_id uuid NOT NULL,
  role_id uuid NOT NULL,
  UNIQUE (user_id, tenant_id),
  PRIMARY KEY (id),
  FOREIGN KEY (role_id) REFERENCES roles(id),
  FOREIGN KEY (tenant_id) REFERENCES tenants(id),
  FOREIGN KEY (user_id) REFERENCES users(id)
);
CREATE INDEX ON memberships (tenant_id, position);
CREATE INDEX ON memberships (role_id);

CREATE TABLE invitations (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  position bigserial NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  updated_at timestamptz NOT NULL DEFAULT now(),
  tenant_id uuid NOT NULL,
  user_id uuid NOT NULL,
  email text NOT NULL,
  role_id uuid NOT NULL,
  token_hash text NOT NULL,
  expires_at timestamptz NOT NULL,
  UNIQUE (token_hash),
  PRIMARY KEY (id),
  FOREIGN KEY (role_id) REFERENCES roles(id) ON DELETE CASCADE
);
CREATE INDEX ON invitations (tenant_id, position);
CREATE INDEX ON invitations (role_id);
CREATE INDEX ON invitations (expires_at);

CREATE TABLE api_keys (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  position bigserial NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  updated_at timestamptz NOT NULL DEFAULT now(),
  tenant_id uuid NOT NULL,
  user_id uuid NOT NULL,
  name text NOT NULL,
  hash text NOT NULL,
  origin text NOT NULL,
  last_used_at timestamptz,
  expires_at timestamptz,
  UNIQUE (hash),
  PRIMARY KEY (id),
  FOREIGN KEY (user_id) REFERENCES users(id)
);
CREATE INDEX ON api_keys (tenant_id, position);
CREATE INDEX ON api_keys (expires_at);
CREATE INDEX ON api_keys (user_id, position);

CREATE TABLE spent_operator_keys (
  hash text NOT NULL,
  PRIMARY KEY (hash)
);

CREATE TABLE password_resets (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  position bigserial NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  updated_at timestamptz NOT NULL DEFAULT now(),
  user_id uuid NOT NULL,
  token_hash text NOT NULL,
  sealed_token bytea,
  expires_at timestamptz NOT NULL,
  UNIQUE (token_hash),
  PRIMARY KEY (id),
  FOREIGN KEY (user_id) REFERENCES users(id)
);
CREATE INDEX ON password_resets (user_id);
CREATE INDEX ON password_resets (expires_at);

CREATE TABLE audit_entries (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  position bigserial NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  updated_at timestamptz NOT NULL DEFAULT now(),
  tenant_id uuid NOT NULL,
  user_id uuid NOT NULL,
  action text NOT NULL,
  resource_type text NOT NULL,
  resource_id text NOT NULL,
  details jsonb NOT NULL,
  ip_address text NOT NULL,
  user_agent text NOT NULL,
  PRIMARY KEY (id)
);
CREATE INDEX ON audit_entries (tenant_id, position);
CREATE INDEX ON audit_entries (tenant_id, user_id, position);
CREATE INDEX ON audit_entries (created_at);

CREATE TABLE events (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  position bigserial NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  updated_at timestamptz NOT NULL DEFAULT now(),
  tenant_id uuid NOT NULL,
  user_id uuid NOT NULL,
  action text NOT NULL,
  resource_type text NOT NULL,
  resource_id text NOT NULL,
  metadata jsonb NOT NULL,
  transaction_id bigint NOT NULL,
  PRIMARY KEY (id)
);
CREATE INDEX ON events (tenant_id, position);
CREATE INDEX ON events (tenant_id, transaction_id, position);
CREATE INDEX ON events (created_at);
`;
}
