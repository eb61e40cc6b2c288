import { DAY_MS } from '#platform';
import { mysqlHashOf } from './password-hashes.js';
import { ETC, linesOf, MONITOR_USER, SYSTEM_USER } from './server-plan.js';
import type { Dialect, ServerPlan } from './server-plan.js';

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

const text = (value: string) => `'${value.replace(/['\\]/g, '$&$&')}'`;

const section = (settings: Record<string, string | number>) =>
  `[mariadbd]\n${linesOf(settings, (name, value) => `${name} = "${value}"`)}`;

function settingsOf({ role, source, isSynchronous, memoryMb }: ServerPlan, serverId: number) {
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
 * The tenant's `max_connections` limits only the tenant's account, so the tenant cannot lock out
 * Cloudyard's accounts.
 */
function connectionsOf({ parameters }: ServerPlan) {
  const tenant = Number(parameters.max_connections ?? DEFAULT_MAX_CONNECTIONS);
  return { tenant, server: tenant + RESERVED_CONNECTIONS };
}

function accountsOf(plan: ServerPlan): string {
  const [owner] = plan.users;
  const database = `\`${plan.database.replaceAll('`', '``')}\``;
  // In a GRANT, `_` and `%` would be wildcards.
  const pattern = database.replace(/[_%]/g, '\\$&');
  const backupPrivileges =
    'SELECT, RELOAD, PROCESS, LOCK TABLES, CONNECTION ADMIN, BINLOG MONITOR, REPLICATION SLAVE';
  const connections = connectionsOf(plan);
  const passwords = plan.logins.map(({ password }) => password);
  // IF NOT EXISTS would wait for a lock that the tenant's statements hold.
  return `SET GLOBAL max_connections = ${connections.server};
DROP USER IF EXISTS root@'127.0.0.1', root@'::1';
SELECT if(count(*), 'DO 1', ${text(`CREATE DATABASE ${database}`)}) INTO @creation
FROM information_schema.schemata WHERE schema_name = ${text(plan.database)};
EXECUTE IMMEDIATE @creation;
${account(owner, passwords, `ALL ON ${pattern}.*`, connections.tenant)}
${account(SYSTEM_USER, [plan.systemPassword], `${backupPrivileges} ON *.*`)}
${account(MONITOR_USER, [plan.monitorPassword], 'PROCESS, BINLOG MONITOR, SLAVE MONITOR ON *.*')}
`;
}

/** The address makes a unique server id, because no two servers in a VPC share an address. */
export const serverIdOf = ({ address }: ServerPlan): number =>
  address.split('.').reduce((id, part) => id * 256 + Number(part), 0);

export const MARIADB: Dialect = {
  scripts: ['mariadb.sh', 'mariadb-digests.sh', 'mariadb-backup.sh'],
  port: 3306,
  dataPathOf: () => DATA_PATH,
  stopSignal: 'SIGTERM',
  files: (plan) => ({
    'server.conf': [
      section(settingsOf(plan, serverIdOf(plan))),
      `!include ${ETC}/parameters.conf\n`,
      section({ max_connections: connectionsOf(plan).server }),
    ].join(''),
    'parameters.conf': section(plan.parameters),
    'accounts.sql': accountsOf(plan),
  }),
};
