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
import type { ServerLogin } from './server-plan.js';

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
}

/**
 * With SCRAM, a client's proof of its password gives PgBouncer what it needs to log in for that
 * client.
 */
const filesOf = ({ port, target, logins }: PoolerSpec) => ({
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
ignore_startup_parameters = extra_float_digits
log_connections = 0
log_disconnections = 0
`,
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
