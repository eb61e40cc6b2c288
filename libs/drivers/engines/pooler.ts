import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, SECOND_MS } from '#platform';
import type { ContainerState } from '../docker/container-state.js';
import { Containers } from '../docker/containers.js';
import { Exec } from '../docker/exec.js';
import { SYSTEM_IMAGE_PREFIX } from '../docker/images.js';
import { shellScript } from '../docker/scripts.js';
import type { NetworkSpec } from '../network/network-sandboxes.js';
import { scramVerifierOf, sha256Of } from './password-hashes.js';
import { ETC } from './server-plan.js';
import type { ServerLogin, ServerTls } from './server-plan.js';
import { AUTHORITY_FILE, CERTIFICATE_FILE, tlsFilesOf } from './tls-files.js';

const CONFIG_FILE = `${ETC}/pgbouncer.ini`;
const USERS_FILE = `${ETC}/users.txt`;
const RELOAD_TIMEOUT_MS = 10 * SECOND_MS;
const LIMITS = { cpus: 1, memoryBytes: 128 * BYTES_PER_MB };
const startPgBouncer = shellScript('engines/scripts/start-pgbouncer.sh');
const reloadPgBouncer = shellScript('engines/scripts/reload-pgbouncer.sh');

export interface PoolerSpec {
  port: number;
  target: { host: string; port: number };
  logins: ServerLogin[];
  tls?: ServerTls;
}

/** PgBouncer would refuse a client that sends these. In transaction mode it cannot pass them on. */
const IGNORED_AT_START_UP = [
  'extra_float_digits',
  'options',
  'statement_timeout',
  'lock_timeout',
  'idle_in_transaction_session_timeout',
];

const tlsSettingsOf = ({
  isRequired,
}: ServerTls) => `client_tls_sslmode = ${isRequired ? 'require' : 'allow'}
client_tls_cert_file = ${CERTIFICATE_FILE}
client_tls_key_file = ${CERTIFICATE_FILE}
client_tls_ca_file = ${AUTHORITY_FILE}
server_tls_sslmode = verify-full
server_tls_ca_file = ${AUTHORITY_FILE}
`;

/**
 * With SCRAM, a client's proof of its password gives PgBouncer what it needs to log in for that
 * client.
 */
const filesOf = ({ port, target, logins, tls }: PoolerSpec) => ({
  ...tlsFilesOf(tls),
  [USERS_FILE]: logins.map((it) => `"${it.username}" "${scramVerifierOf(it.password)}"\n`).join(''),
  [CONFIG_FILE]: `[databases]
* = host=${target.host} port=${target.port}

[pgbouncer]
user = nobody
listen_addr = *
listen_port = ${port}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = ${USERS_FILE}
pool_mode = transaction
max_client_conn = 1000
default_pool_size = 20
server_login_retry = 0.2
ignore_startup_parameters = ${IGNORED_AT_START_UP.join()}
log_connections = 0
log_disconnections = 0
${tls ? tlsSettingsOf(tls) : 'client_tls_sslmode = disable\nserver_tls_sslmode = disable\n'}`,
});

export const poolerDigestOf = (spec: PoolerSpec): string => sha256Of(JSON.stringify(filesOf(spec)));

/** PgBouncer, in transaction mode. */
@Injectable()
export class Poolers {
  constructor(
    private readonly containers: Containers,
    private readonly exec: Exec,
  ) {}

  /** Resolves to undefined while another run is creating the container. */
  ensure(spec: NetworkSpec): Promise<ContainerState | undefined> {
    return this.containers.ensure({
      ...spec,
      image: `${SYSTEM_IMAGE_PREFIX}pgbouncer`,
      cmd: startPgBouncer(CONFIG_FILE),
      limits: LIMITS,
      restart: 'always',
      init: true,
    });
  }

  /** Writes the config. A running PgBouncer reloads it, and keeps its connections. */
  async configure({ id, phase }: ContainerState, spec: PoolerSpec): Promise<void> {
    await this.containers.write(id, filesOf(spec));
    if (phase !== 'running') return;
    const { exitCode, stderr } = await this.exec.run(id, reloadPgBouncer(), RELOAD_TIMEOUT_MS);
    if (exitCode !== 0) throw new Error(`PgBouncer was not reloaded: ${stderr}`);
  }
}
