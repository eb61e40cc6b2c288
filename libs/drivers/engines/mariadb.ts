import { DAY_MS } from '#platform';
import { mysqlHashOf } from './password-hashes.js';
import { ETC, linesOf, MONITOR_USER, SYSTEM_USER } from './server-plan.js';
import type { Dialect, ServerPlan } from './server-plan.js';
import { CERTIFICATE_FILE } from './tls-files.js';
import { readScript } from '../docker/scripts.js';
import { BINARY_LOG } from './mariadb-binlog.js';

const DATA_PATH = '/var/lib/mysql';
/**
 * The semi-sync timeout. By default a commit silently stops waiting for a replica after ten
 * seconds.
 */
const A_CENTURY_MS = 100 * 365 * DAY_MS;
const DEFAULT_MAX_CONNECTIONS = 151;
/**
 * Connections for replicas, probes, backups and the exporter, and for clients that are about to be
 * refused.
 */
const RESERVED_CONNECTIONS = 100;

const EVENTS =
  readScript('engines/scripts/mariadb-clock.sql') +
  readScript('engines/scripts/mariadb-events.sql');

const text = (value: string) => `'${value.replace(/['\\]/g, '$&$&')}'`;

const section = (settings: Record<string, string | number>) =>
  `[mariadbd]\n${linesOf(settings, (name, value) => `${name} = "${value}"`)}`;

function settingsOf(plan: ServerPlan, serverId: number) {
  const { role, source, isSynchronous, memoryMb, tls } = plan;
  return {
    datadir: `${DATA_PATH}/live`,
    socket: '/tmp/mariadb.sock',
    pid_file: '/tmp/mariadb.pid',
    skip_name_resolve: 1,
    log_warnings: 1,
    character_set_server: 'utf8mb4',
    innodb_buffer_pool_size: `${Math.floor(memoryMb / 3)}M`,
    // Tables of other storage engines are not crash-safe, and block writes while they are copied.
    enforce_storage_engine: 'InnoDB',
    server_id: serverId,
    read_only: Number(role === 'replica'),
    event_scheduler: role === 'primary' ? 'ON' : 'OFF',
    require_secure_transport: Number(tls?.isRequired ?? false),
    skip_slave_start: Number(!source),
    log_bin: 'binlog',
    relay_log: 'relaylog',
    binlog_format: 'ROW',
    max_binlog_size: '32M',
    sync_binlog: 1,
    log_slave_updates: 1,
    log_bin_trust_function_creators: 1,
    gtid_strict_mode: 1,
    slave_net_timeout: 10,
    rpl_semi_sync_master_enabled: Number(isSynchronous && role === 'primary'),
    rpl_semi_sync_master_wait_point: 'AFTER_SYNC',
    rpl_semi_sync_master_timeout: A_CENTURY_MS,
    rpl_semi_sync_slave_enabled: 1,
    rpl_semi_sync_slave_kill_conn_timeout: 1,
  };
}

/** An account may have several passwords at once. */
function account(user: string, passwords: string[], grant: string, maxConnections = 0): string {
  const methods = passwords.map((it) => `mysql_native_password USING '${mysqlHashOf(it)}'`);
  return `GRANT ${grant} TO '${user}'@'%' IDENTIFIED VIA ${methods.join(' OR ')}
WITH MAX_USER_CONNECTIONS ${maxConnections};`;
}

/**
 * The tenant's `max_connections` limits each of the tenant's accounts, so the tenant cannot lock out
 * Cloudyard's accounts.
 */
function connectionsOf({ parameters, roles = [] }: ServerPlan) {
  const tenant = Number(parameters.max_connections ?? DEFAULT_MAX_CONNECTIONS);
  return { tenant, server: tenant * (1 + roles.length) + RESERVED_CONNECTIONS };
}

const identifier = (name: string) => `\`${name.replaceAll('`', '``')}\``;
/** In a GRANT, `_` and `%` would be wildcards. */
const allIn = (database: string) => `${identifier(database).replace(/[_%]/g, '\\$&')}.*`;

/** IF EXISTS would wait for a lock that the tenant's statements hold, and be logged in any case. */
function ensureDatabase(name: string, verb: 'CREATE' | 'DROP'): string {
  const statement = text(`${verb} DATABASE ${identifier(name)}`);
  return `SELECT if(count(*) = ${Number(verb === 'DROP')}, ${statement}, 'DO 1') INTO @statement
FROM information_schema.schemata WHERE schema_name = ${text(name)};
EXECUTE IMMEDIATE @statement;`;
}

const ROLE_PRIVILEGES = {
  read: 'SELECT, SHOW VIEW',
  write: 'SELECT, SHOW VIEW, INSERT, UPDATE, DELETE, EXECUTE, CREATE TEMPORARY TABLES, LOCK TABLES',
  owner: 'ALL',
};

/**
 * An account that is not in the plan is locked and not dropped, so that the views and triggers that it
 * has defined go on working. One that has another password is an earlier role of the same name.
 */
function rolesOf(plan: ServerPlan): string {
  const { roles = [], users } = plan;
  const own = [...users, SYSTEM_USER, MONITOR_USER].map(text).join();
  const wanted = roles.map(({ username, password }) => `${username} ${mysqlHashOf(password)}`);
  const grants = roles.map(({ username, password, database, access }) => {
    const grant = `${ROLE_PRIVILEGES[access]} ON ${allIn(database)}`;
    return `${account(username, [password], grant, connectionsOf(plan).tenant)}
ALTER USER '${username}'@'%' ACCOUNT UNLOCK;`;
  });
  return `DELIMITER //
FOR it IN (SELECT user, concat(quote(user), '@', quote(host)) AS account FROM mysql.user
  WHERE host = '%' AND user NOT IN (${own})
  AND concat(user, ' ', authentication_string) NOT IN (${['', ...wanted].map(text).join()})) DO
  EXECUTE IMMEDIATE concat('ALTER USER ', it.account, ' ACCOUNT LOCK');
  EXECUTE IMMEDIATE concat('KILL USER ', quote(it.user));
  IF it.user IN (${['', ...roles.map(({ username }) => username)].map(text).join()}) THEN
    EXECUTE IMMEDIATE concat('DROP USER ', it.account);
  END IF;
END FOR//
DELIMITER ;
${grants.join('\n')}`;
}

/** These go to the binary log, in their place among the writes to those databases. */
const databasesOf = ({ addedDatabases }: ServerPlan) =>
  [
    'SET sql_log_bin = 1;',
    ...(addedDatabases?.dropped ?? []).map((name) => ensureDatabase(name, 'DROP')),
    ...(addedDatabases?.kept ?? []).map((name) => ensureDatabase(name, 'CREATE')),
  ].join('\n');

function accountsOf(plan: ServerPlan): string {
  const [owner] = plan.users;
  const databases = [plan.database, ...(plan.addedDatabases?.kept ?? [])];
  const backupPrivileges =
    'SELECT, RELOAD, PROCESS, LOCK TABLES, CONNECTION ADMIN, BINLOG MONITOR, REPLICATION SLAVE';
  const connections = connectionsOf(plan);
  const passwords = plan.logins.map(({ password }) => password);
  const ownerOf = (name: string) =>
    account(owner, passwords, `ALL ON ${allIn(name)}`, connections.tenant);
  return `SET GLOBAL max_connections = ${connections.server};
DROP USER IF EXISTS root@'127.0.0.1', root@'::1';
${ensureDatabase(plan.database, 'CREATE')}
${databases.map(ownerOf).join('\n')}
${rolesOf(plan)}
${account(SYSTEM_USER, [plan.systemPassword], `${backupPrivileges} ON *.*`)}
${account(MONITOR_USER, [plan.monitorPassword], 'PROCESS, BINLOG MONITOR, SLAVE MONITOR ON *.*')}
`;
}

/** The address makes a unique server id, because no two servers in a VPC share an address. */
export const serverIdOf = ({ address }: ServerPlan): number =>
  address.split('.').reduce((id, part) => id * 256 + Number(part), 0);

export const MARIADB: Dialect = {
  scripts: ['mariadb.sh', 'mariadb-digests.sh', 'mariadb-backup.sh', 'mariadb-archive.sh'],
  port: 3306,
  dataPathOf: () => DATA_PATH,
  stopSignal: 'SIGTERM',
  log: BINARY_LOG,
  files: (plan) => ({
    'server.conf': [
      section(settingsOf(plan, serverIdOf(plan))),
      `!include ${ETC}/parameters.conf\n`,
      section({ max_connections: connectionsOf(plan).server }),
    ].join(''),
    // A change to this file restarts the server, which is the only way to turn TLS on or off.
    'parameters.conf': section({
      ...plan.parameters,
      ...(plan.tls && { ssl_cert: CERTIFICATE_FILE, ssl_key: CERTIFICATE_FILE }),
    }),
    'databases.sql': databasesOf(plan),
    'events.sql': EVENTS,
    'accounts.sql': accountsOf(plan),
  }),
};
