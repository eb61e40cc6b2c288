import { rootCertificates } from 'node:tls';
import { Injectable } from '@nestjs/common';
import type { EngineName, SourceServer } from '#engines';
import { BYTES_PER_GB } from '#platform';
import { resourcesOf } from '../docker/container-spec.js';
import { framed } from '../docker/framed-input.js';
import { HelperContainers, HelperFailed } from '../docker/helper-containers.js';
import type { HelperSpec } from '../docker/helper-containers.js';
import { Images } from '../docker/images.js';
import { dialectOf } from './dump-dialects.js';
import { DumpFault } from './dump-fault.js';
import { openDump } from './dump-files.js';

const ETC = '/etc/cloudyard';
const NOBODY = '65534:65534';
const LIMITS = { cpus: 1, memoryBytes: BYTES_PER_GB };
const MAX_PROCESSES = 64;
/** The status with which `refuse` in `client.sh` ends. */
const EXIT_REFUSED = 3;

type Bytes = AsyncIterable<Buffer>;
type Consumer<T> = (gzippedSql: Bytes) => Promise<T>;

/** The engine's client programs, run for one import or export. */
export interface SqlClient {
  /** The id of the import or the export. */
  id: string;
  engine: EngineName;
  image: string;
  /** The container of the database's server. The client shares its network, and nothing else. */
  serverId: string;
  login: SourceServer;
  /** The installation's authority, which is trusted beside the public ones. */
  authority?: string;
}

function throwFault(error: unknown): never {
  if (!(error instanceof HelperFailed)) throw error;
  const message = error.output.trim() || `The client ended with status ${error.exitCode}.`;
  throw new (error.exitCode === EXIT_REFUSED ? DumpFault : Error)(message, { cause: error });
}

/**
 * Runs the engines' own clients in a helper container, which has no capability, no volume, and no
 * secret but the password of its login.
 */
@Injectable()
export class SqlClients {
  constructor(
    private readonly helpers: HelperContainers,
    private readonly images: Images,
  ) {}

  /** @param isPortable leaves out owners and grants. */
  async dump<T>(client: SqlClient, isPortable: boolean, consume: Consumer<T>): Promise<T> {
    const helper = await this.helperFor(client, 'send', isPortable ? 'portable_dump' : 'dump');
    return this.helpers.streamOutput(helper, consume).catch(throwFault);
  }

  /** Turns an archive into SQL, in a helper without a network. */
  async unpack<T>(client: SqlClient, stored: Bytes, consume: Consumer<T>): Promise<T> {
    const helper = await this.helperFor(client, 'send', 'with_input', 'unpack');
    const hostConfig = { ...helper.hostConfig, NetworkMode: 'none' };
    const input = framed((await openDump(stored)).chunks);
    return this.helpers
      .streamOutput({ ...helper, hostConfig }, consume, input)
      .catch((error: unknown) => {
        if (!(error instanceof HelperFailed)) throw error;
        throw new DumpFault(`The archive is cut short, damaged or too new. ${error.output}`);
      });
  }

  /** Rejects with a `DumpFault` if a load that failed could not be undone in this database. */
  async checkDestination(client: SqlClient): Promise<void> {
    await this.run(client, 'check_destination');
  }

  /** Rejects with a `DumpFault` if the server refuses a statement. Call `settle` after any failure. */
  async load(client: SqlClient, sql: Bytes): Promise<void> {
    let hasFailed = false;
    async function* untilFailure() {
      for await (const chunk of sql) {
        if (hasFailed) return;
        yield chunk;
      }
      yield Buffer.from(dialectOf(client.engine).commit);
    }
    // The script prints nothing until its client has ended with an error.
    const onOutput = () => (hasFailed = true);
    const helper = { ...(await this.helperFor(client, 'with_input', 'load')), onOutput };
    await this.helpers.streamInput(helper, framed(untilFailure())).catch(throwFault);
  }

  /**
   * For a load whose end was not seen. Resolves to true if it has committed. Otherwise the database is
   * then as it was before that load.
   */
  async settle(client: SqlClient, undoSql: string): Promise<boolean> {
    const input = undoSql ? framed([Buffer.from(undoSql)]) : undefined;
    return (await this.run(client, 'settle', input)).trim() === 'loaded';
  }

  /** Call this once it is on record that the load has committed. */
  async finish(client: SqlClient): Promise<void> {
    await this.run(client, 'finish');
  }

  private async run(client: SqlClient, command: string, input?: Bytes): Promise<string> {
    return this.helpers.streamInput(await this.helperFor(client, command), input).catch(throwFault);
  }

  private async helperFor(client: SqlClient, ...args: string[]): Promise<HelperSpec> {
    const { id, engine, image, serverId, login, authority } = client;
    await this.images.ensure(image);
    const files = {
      ...dialectOf(engine).files,
      ...(authority && { 'authorities.pem': [authority, ...rootCertificates].join('\n') }),
    };
    return {
      helperOwner: { id },
      image,
      user: NOBODY,
      cmd: ['bash', `${ETC}/client.sh`, ...args],
      env: {
        IMPORT_ID: id,
        HOST: login.host,
        PORT: login.port,
        USERNAME: login.username,
        DATABASE: login.database,
        SSL_MODE: login.sslMode,
      },
      secret: `password ${Buffer.from(login.password).toString('base64')}`,
      files: Object.fromEntries(
        Object.entries(files).map(([name, text]) => [`${ETC}/${name}`, text]),
      ),
      hostConfig: {
        ...resourcesOf(LIMITS),
        NetworkMode: `container:${serverId}`,
        PidsLimit: MAX_PROCESSES,
        Init: true,
        SecurityOpt: ['no-new-privileges'],
      },
    };
  }
}
