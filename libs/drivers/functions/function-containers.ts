import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { pack } from 'tar-stream';
import type { Pack } from 'tar-stream';
import { attach } from '../docker/connect.js';
import { confinedContainer } from '../docker/container-spec.js';
import type { ContainerSpec } from '../docker/container-spec.js';
import { Containers } from '../docker/containers.js';
import { Engine } from '../docker/engine.js';
import { readScript } from '../docker/scripts.js';
import { FunctionSession } from './function-session.js';

const CODE_FOLDER = '/function';
const SCRIPTS_FOLDER = '/cloudyard';
const SCRIPT_NAMES = ['launch.sh', 'supervisor.cjs', 'host.cjs', 'supervisor.py', 'host.py'];
const SCRIPTS = SCRIPT_NAMES.map((name) => ({
  name,
  text: readScript(`functions/scripts/${name}`),
}));
/** The options of a tmpfs, so that the memory limit also bounds what a function writes. */
const TMPFS_OPTIONS = 'rw,exec,nosuid,mode=1777';
const PYTHON_SUPERVISOR = ['python3', '-I', '-X', 'utf8', `${SCRIPTS_FOLDER}/supervisor.py`];

export interface CodeFile {
  path: string;
  sizeBytes: number;
  bytes: AsyncIterable<Buffer>;
  /** If set, the file is a symbolic link to this path. */
  target?: string;
}

function programsOf(language: string): { supervisor: string[]; host: string[] } {
  if (language === 'nodejs') {
    return {
      supervisor: ['node', `${SCRIPTS_FOLDER}/supervisor.cjs`],
      host: ['node', `${SCRIPTS_FOLDER}/host.cjs`],
    };
  }
  if (language === 'python') {
    const host = ['python3', '-uB', '-X', 'utf8', `${SCRIPTS_FOLDER}/host.py`];
    return { supervisor: PYTHON_SUPERVISOR, host };
  }
  return { supervisor: [...PYTHON_SUPERVISOR, language, '--version'], host: [language] };
}

/** How the supervisor runs a file. Both paths are relative to the function's code. */
export const launchOf = (language: string, folder: string, file: string) => ({
  folder: `${CODE_FOLDER}/${folder}`,
  command: [...programsOf(language).host, `${CODE_FOLDER}/${file}`],
});

/** Tenant containers whose main process is a supervisor, which runs the tenant's code as `nobody`. */
@Injectable()
export class FunctionContainers {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
  ) {}

  /**
   * Resolves to undefined if the name is taken. Docker stores neither the function's secrets nor
   * its output.
   */
  create(spec: Pick<ContainerSpec, 'owner' | 'image' | 'limits' | 'attachment'>, language: string) {
    const config = confinedContainer(
      { ...spec, cmd: programsOf(language).supervisor, restart: 'never', init: true },
      {
        LogConfig: { Type: 'none', Config: {} },
        Tmpfs: { '/tmp': TMPFS_OPTIONS, '/var/tmp': TMPFS_OPTIONS },
      },
    );
    // Standard input stays open when a worker disconnects, so that the next worker can continue.
    const overrides = { Entrypoint: [''], User: '0:0', OpenStdin: true, StdinOnce: false };
    return this.containers.createAs(spec.owner, { ...config, ...overrides });
  }

  async install(id: string, files: AsyncIterable<CodeFile>): Promise<void> {
    const archive = pack();
    const upload = this.engine.change((docker, options) =>
      docker.getContainer(id).putArchive(archive, { ...options, path: '/' }),
    );
    try {
      await Promise.all([upload, fill(archive, files)]);
    } catch (error) {
      // This also ends the upload, which would otherwise wait for the rest until it timed out.
      archive.push(null);
      archive.destroy();
      throw error;
    }
  }

  async attach(id: string): Promise<FunctionSession> {
    const socket = await this.engine.stream((docker, options) => attach(docker, id, options));
    return new FunctionSession(socket);
  }
}

async function fill(archive: Pack, files: AsyncIterable<CodeFile>): Promise<void> {
  for (const { name, text } of SCRIPTS) archive.entry({ name: `.${SCRIPTS_FOLDER}/${name}` }, text);
  for await (const { path, sizeBytes, bytes, target } of files) {
    // Zip files from Windows have no modes, so every file is made executable.
    const header = { name: `.${CODE_FOLDER}/${path}`, mode: 0o755 };
    await new Promise<void>((resolve, reject) => {
      const next = (error?: Error | null) => (error ? reject(error) : resolve());
      if (target) archive.entry({ ...header, type: 'symlink', linkname: target }, next);
      else {
        const entry = archive.entry({ ...header, size: sizeBytes }, next);
        Readable.from(bytes).on('error', reject).pipe(entry);
      }
    });
  }
  archive.finalize();
}
