import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, SECOND_MS } from '#platform';
import { ignoreNotRunning } from '../docker/docker-errors.js';
import type { ContainerState } from '../docker/container-state.js';
import { Containers } from '../docker/containers.js';
import { Exec } from '../docker/exec.js';
import { SYSTEM_IMAGE_PREFIX } from '../docker/images.js';
import { shellScript } from '../docker/scripts.js';
import type { NetworkSpec } from '../network/network-sandboxes.js';
import { DIALECTS } from './server-files.js';
import { MONITOR_USER } from './server-plan.js';
import type { ServerPlan } from './server-plan.js';
import { AUTHORITY_FILE } from './tls-files.js';
import { ENGINES } from '#engines';

const LIMITS = { cpus: 0.5, memoryBytes: 128 * BYTES_PER_MB };

const SCRAPE_TIMEOUT_MS = 5 * SECOND_MS;
const checkExporter = shellScript('engines/scripts/check-exporter.sh');
const startMysqldExporter = shellScript('engines/scripts/start-mysqld-exporter.sh');

function programOf({ engine, address, monitorPassword, tls }: ServerPlan) {
  const login = `${MONITOR_USER}:${monitorPassword}`;
  const sslMode = tls ? `verify-full&sslrootcert=${AUTHORITY_FILE}` : 'disable';
  const { port, tlsPort } = ENGINES.redis;
  if (engine === 'mongodb') throw new Error('There is no exporter for MongoDB');
  return {
    postgres: {
      command: ['prometheus-postgres-exporter'],
      env: [`DATA_SOURCE_NAME=postgres://${login}@${address}/postgres?sslmode=${sslMode}`],
    },
    mysql: {
      command: startMysqldExporter(),
      env: [
        [
          'CLIENT_OPTIONS=[client]',
          `host=${address}`,
          `port=${DIALECTS.mysql.port}`,
          `user=${MONITOR_USER}`,
          `password=${monitorPassword}`,
          ...(tls ? [`ssl-ca=${AUTHORITY_FILE}`] : []),
        ].join('\n'),
      ],
    },
    redis: {
      command: ['prometheus-redis-exporter'],
      env: [
        `REDIS_ADDR=${tls ? `rediss://${address}:${tlsPort}` : `redis://${address}:${port}`}`,
        ...(tls ? [`REDIS_EXPORTER_TLS_CA_CERT_FILE=${AUTHORITY_FILE}`] : []),
        `REDIS_USER=${MONITOR_USER}`,
        `REDIS_PASSWORD=${monitorPassword}`,
      ],
    },
  }[engine];
}

/** A Prometheus exporter for one server. Its account can read statistics, but no data. */
@Injectable()
export class Exporters {
  constructor(
    private readonly containers: Containers,
    private readonly exec: Exec,
  ) {}

  /** Resolves to undefined while another run is creating the container. */
  ensure(spec: NetworkSpec, plan: ServerPlan, port: number): Promise<ContainerState | undefined> {
    const { command, env } = programOf(plan);
    const cmd = [...command, `--web.listen-address=:${port}`];
    const image = `${SYSTEM_IMAGE_PREFIX}exporters`;
    return this.containers.ensure(
      { ...spec, image, cmd, env, limits: LIMITS, restart: 'always', init: true },
      { CapDrop: ['ALL'] },
    );
  }

  /** Call this before the container starts. */
  async configure(containerId: string, { tls }: ServerPlan): Promise<void> {
    if (tls) await this.containers.write(containerId, { [AUTHORITY_FILE]: tls.authority });
  }

  /** Whether the exporter answers, and reports that it has reached its server. */
  async isReporting(containerId: string, port: number): Promise<boolean> {
    const result = await this.exec
      .run(containerId, checkExporter(port), SCRAPE_TIMEOUT_MS)
      .catch(ignoreNotRunning);
    return result?.exitCode === 0;
  }
}
