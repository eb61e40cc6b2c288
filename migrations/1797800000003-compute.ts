import { SqlMigration } from './sql-migration.js';

export class Compute1797800000003 extends SqlMigration {
  readonly sql = `
CREATE TABLE hosts (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  position bigserial NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  updated_at timestamptz NOT NULL DEFAULT now(),
  name text NOT NULL,
  status text NOT NULL DEFAULT 'unknown',
  status_reason text,
  seen_at timestamptz,
  engine_version text,
  cpus integer,
  memory_bytes bigint,
  routes text array NOT NULL DEFAULT '{}',
  strays text array NOT NULL DEFAULT '{}',
  UNIQUE (name),
  PRIMARY KEY (id)
);

CREATE TABLE host_ports (
  host_id uuid NOT NULL,
  host_port integer NOT NULL,
  holder_id uuid NOT NULL,
  container_port integer NOT NULL,
  is_picked boolean NOT NULL,
  PRIMARY KEY (host_id, host_port),
  FOREIGN KEY (host_id) REFERENCES hosts(id)
);
CREATE INDEX ON host_ports (holder_id);

CREATE TABLE vpcs (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  position bigserial NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  updated_at timestamptz NOT NULL DEFAULT now(),
  tenant_id uuid NOT NULL,
  user_id uuid NOT NULL,
  name text NOT NULL,
  cidr_block cidr NOT NULL,
  host_id uuid NOT NULL,
  status text NOT NULL DEFAULT 'creating',
  status_reason text,
  network_id text,
  CONSTRAINT vpcs_cidr_block_excl EXCLUDE USING gist (cidr_block inet_ops WITH &&),
  PRIMARY KEY (id)
);
CREATE INDEX ON vpcs (tenant_id, position);
CREATE UNIQUE INDEX vpcs_name_key ON vpcs (tenant_id, lower(name));

CREATE TABLE subnets (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  position bigserial NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  updated_at timestamptz NOT NULL DEFAULT now(),
  tenant_id uuid NOT NULL,
  user_id uuid NOT NULL,
  vpc_id uuid NOT NULL,
  name text NOT NULL,
  cidr_block cidr NOT NULL,
  gateway_ip inet NOT NULL,
  availability_zone text NOT NULL,
  CONSTRAINT subnets_cidr_block_excl EXCLUDE USING gist (cidr_block inet_ops WITH &&),
  PRIMARY KEY (id),
  FOREIGN KEY (vpc_id) REFERENCES vpcs(id) ON DELETE CASCADE
);
CREATE INDEX ON subnets (tenant_id, position);
CREATE INDEX ON subnets (vpc_id);
CREATE UNIQUE INDEX subnets_name_key ON subnets (tenant_id, lower(name));

CREATE TABLE vpc_addresses (
  vpc_id uuid NOT NULL,
  address inet NOT NULL,
  subnet_id uuid,
  holder_id uuid NOT NULL,
  PRIMARY KEY (vpc_id, address),
  FOREIGN KEY (vpc_id) REFERENCES vpcs(id),
  FOREIGN KEY (subnet_id) REFERENCES subnets(id)
);
CREATE INDEX ON vpc_addresses (subnet_id);
CREATE INDEX ON vpc_addresses (holder_id);

CREATE TABLE instances (
  id uuid NOT NULL DEFAULT gen_random_uuid(),
  position bigserial NOT NULL,
  created_at timestamptz NOT NULL DEFAULT now(),
  updated_at timestamptz NOT NULL DEFAULT now(),
  tenant_id uuid NOT NULL,
  user_id uuid NOT NULL,
  name text NOT NULL,
  wanted text NOT NULL,
  version integer NOT NULL DEFAULT '1',
  revision integer NOT NULL DEFAULT '1',
  image text NOT NULL,
  sealed_registry_auth bytea,
  cmd text array,
  env text array,
  init boolean NOT NULL,
  restart_policy text NOT NULL,
  readiness_check jsonb,
  metadata jsonb NOT NULL,
  labels jsonb NOT NULL,
  instance_type text NOT NULL,
  cpu_limit double precision,
  memory_limit bigint,
  cpus double precision NOT NULL,
  memory_bytes bigint NOT NULL,
  holds_quota boolean NOT NULL DEFAULT true,
  host_id uuid NOT NULL,
  vpc_id uuid NOT NULL,
  subnet_id uuid,
  private_ip inet NOT NULL,
  ports text,
  status text NOT NULL DEFAULT 'STARTING',
  status_reason text,
  observed_revision integer NOT NULL DEFAULT '0',
  container_id text,
  endpoints jsonb NOT NULL DEFAULT '[]',
  limits jsonb,
  is_ready boolean NOT NULL DEFAULT false,
  restarts integer NOT NULL DEFAULT '0',
  last_exit jsonb,
  has_run boolean NOT NULL DEFAULT false,
  ended_run text,
  PRIMARY KEY (id)
);
CREATE INDEX ON instances (tenant_id, position);
CREATE INDEX ON instances (vpc_id);
CREATE UNIQUE INDEX instances_name_key ON instances (tenant_id, lower(name));

CREATE TABLE image_grants (
  instance_id uuid NOT NULL,
  host_id uuid NOT NULL,
  tenant_id uuid NOT NULL,
  repository text NOT NULL,
  tag text,
  is_proven boolean NOT NULL,
  PRIMARY KEY (instance_id)
);
CREATE INDEX ON image_grants (host_id, repository);

INSERT INTO hosts (name) VALUES ('local');
`;
}
