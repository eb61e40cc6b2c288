import { escapeIdentifier as name, escapeLiteral as text } from 'pg';
import { readScript } from '../docker/scripts.js';
import { scramVerifierOf } from './password-hashes.js';
import { ETC, linesOf, MONITOR_USER, logBudgetMbOf, SYSTEM_USER } from './server-plan.js';
import type { Dialect, ServerPlan } from './server-plan.js';
import { AUTHORITY_FILE } from './tls-files.js';

/** Only a worker's commands can reach the Unix socket. The superuser has no password. */
const hbaOf = ({ tls }: ServerPlan) => `local all postgres trust
host replication ${SYSTEM_USER} 127.0.0.1/32 scram-sha-256
${tls?.isRequired ? 'hostnossl all,replication all all reject' : ''}
host replication ${SYSTEM_USER} all scram-sha-256
host postgres ${MONITOR_USER} all scram-sha-256
host postgres,template1 all all reject
host all all all scram-sha-256
`;

const LOGGED = readScript('engines/scripts/postgres-logged.sql');
const ACCESS = readScript('engines/scripts/postgres-access.sql');

/** What initdb writes to the config file that ours replaces. */
const INITDB_SETTINGS = {
  default_text_search_config: 'pg_catalog.english',
  lc_messages: 'C.UTF-8',
  lc_monetary: 'C.UTF-8',
  lc_numeric: 'C.UTF-8',
  lc_time: 'C.UTF-8',
  log_timezone: 'UTC',
  timezone: 'UTC',
};

/** PostgreSQL reads only a key that no other user can, so `postgres.sh` makes this copy. */
const PRIVATE_CERTIFICATE_FILE = '/tmp/server.pem';

/** An empty volume takes its owner from the image's directory, and from version 18 the image has no `data`. */
const dataPathOf = (version: string) =>
  Number.parseInt(version) >= 18 ? '/var/lib/postgresql' : '/var/lib/postgresql/data';

function settingsOf(plan: ServerPlan, digest: string) {
  const { source, memoryMb, tls, isUpgradeSource } = plan;
  // The password is in the server's environment, because Postgres logs each change to
  // `primary_conninfo`.
  const login = `user=${SYSTEM_USER} application_name=replica`;
  const verifying = tls ? ` sslmode=verify-full sslrootcert=${AUTHORITY_FILE}` : '';
  return {
    shared_buffers: `${Math.floor(memoryMb / 4)}MB`,
    effective_cache_size: `${Math.floor(memoryMb / 2)}MB`,
    max_wal_size: `${Math.min(2 * logBudgetMbOf(plan), 4096)}MB`,
    min_wal_size: '32MB',
    ...INITDB_SETTINGS,
    ...plan.parameters,
    listen_addresses: '*',
    unix_socket_directories: isUpgradeSource ? `/tmp,${dataPathOf(plan.version)}` : '/tmp',
    ...(tls && {
      ssl: 'on',
      ssl_cert_file: PRIVATE_CERTIFICATE_FILE,
      ssl_key_file: PRIVATE_CERTIFICATE_FILE,
    }),
    hba_file: `${ETC}/hba.conf`,
    ident_file: `${ETC}/ident.conf`,
    jit: 'off',
    // A container's /dev/shm is too small for parallel queries.
    dynamic_shared_memory_type: 'sysv',
    // No replication slot is used, so a broken replica cannot make the WAL grow past this.
    wal_keep_size: `${logBudgetMbOf(plan)}MB`,
    max_wal_senders: 20,
    wal_retrieve_retry_interval: '200ms',
    wal_receiver_timeout: '10s',
    wal_sender_timeout: '15s',
    tcp_keepalives_idle: 60,
    archive_mode: 'on',
    archive_command: `bash ${ETC}/server.sh spool_segment %p %f`,
    // Replicas are matched by name, or a base backup's WAL stream would count as one.
    synchronous_standby_names: plan.isSynchronous ? 'ANY 1 (replica)' : '',
    primary_conninfo: source ? `host=${source} ${login} connect_timeout=2${verifying}` : '',
    'cloudyard.digest': digest,
  };
}

function accountsOf(plan: ServerPlan): string {
  const { users, logins, database } = plan;
  const [owner, ...others] = users;
  const roles = [...users, SYSTEM_USER, MONITOR_USER];
  const access = (user: string) => {
    const login = logins.find(({ username }) => username === user);
    return login
      ? `LOGIN PASSWORD ${text(scramVerifierOf(login.password))}`
      : 'NOLOGIN PASSWORD NULL';
  };
  const actAsOwner = (user: string) =>
    `GRANT ${name(owner)} TO ${name(user)}; ALTER ROLE ${name(user)} SET role = ${name(owner)};`;
  return `SET client_min_messages = warning;
BEGIN;
SELECT format('CREATE ROLE %I', role) FROM unnest(ARRAY[${roles.map(text).join()}]) role
WHERE role NOT IN (SELECT rolname FROM pg_roles) \\gexec
${users.map((user) => `ALTER ROLE ${name(user)} ${access(user)};`).join('\n')}
${others.map(actAsOwner).join('\n')}
ALTER ROLE ${SYSTEM_USER} LOGIN REPLICATION PASSWORD ${text(plan.systemPassword)};
ALTER ROLE ${MONITOR_USER} LOGIN PASSWORD ${text(plan.monitorPassword)};
GRANT pg_monitor TO ${MONITOR_USER};
COMMIT;
SELECT ${text(`CREATE DATABASE ${name(database)} OWNER ${name(owner)}`)}
WHERE ${text(database)} NOT IN (SELECT datname FROM pg_database) \\gexec
`;
}

/** Sets the variables of psql that `postgres-access.sql` reads. */
function accessVariablesOf({ users, roles = [], addedDatabases }: ServerPlan): string {
  const variables = {
    users,
    kept: addedDatabases?.kept ?? [],
    dropped: addedDatabases?.dropped ?? [],
    roles: roles.map((role) => ({ ...role, password: scramVerifierOf(role.password) })),
  };
  const columns = Object.entries(variables).map(
    ([variable, value]) => `${text(JSON.stringify(value))} AS ${variable}`,
  );
  return `SELECT ${columns.join(', ')} \\gset\n`;
}

export const POSTGRES: Dialect = {
  scripts: ['postgres.sh', 'postgres-archive.sh', 'postgres-upgrade.sh'],
  port: 5432,
  dataPathOf,
  stopSignal: 'SIGINT',
  files: (plan, digest) => ({
    'server.conf': linesOf(settingsOf(plan, digest), (key, value) => `${key} = '${value}'`),
    'hba.conf': hbaOf(plan),
    'ident.conf': '',
    'accounts.sql': accountsOf(plan),
    'logged.sql': LOGGED,
    'access.sql': accessVariablesOf(plan) + ACCESS,
  }),
};
