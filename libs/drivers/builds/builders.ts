import { createHash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { sendTar, tarBytesOf, tarFile } from '#platform';
import type { TarEntry } from '#platform';
import { Archives } from '../docker/archives.js';
import { confinedContainer } from '../docker/container-spec.js';
import type { ContainerSpec } from '../docker/container-spec.js';
import { Containers } from '../docker/containers.js';
import { HelperContainers } from '../docker/helper-containers.js';
import { SYSTEM_IMAGE_PREFIX } from '../docker/images.js';
import { nameOf } from '../docker/labels.js';
import type { Owner } from '../docker/labels.js';
import { readScript } from '../docker/scripts.js';
import { BUILDER_CONFINEMENT, BUILDER_UID } from './confinement.js';
import { Engine } from '../docker/engine.js';

export const BUILDER_IMAGE = `${SYSTEM_IMAGE_PREFIX}builder`;

const MAX_CACHE_MB = 5120;
const USER = `${BUILDER_UID}:${BUILDER_UID}`;
const HOME = { HOME: '/home/builder' };
/** One log file holds more than a build may print, so Docker drops nothing within that limit. */
const LOG_CONFIG = { Type: 'json-file', Config: { 'max-size': '40m', 'max-file': '2' } };

function command(name: string): (...args: string[]) => string[] {
  const script = ['prelude.sh', name].map((it) => readScript(`builds/scripts/${it}`)).join('\n');
  return (...args) => ['buildah', 'unshare', '/bin/sh', '-c', script, name, ...args];
}
const RECEIVE_IMAGE = readScript('builds/scripts/receive-image.sh');
const unpackBase = command('unpack-base.sh');
const build = command('build.sh');

/** The name that a base's archive must give its image. */
export const baseNameOf = ({ id }: Pick<Owner, 'id'>): string => `localhost/base:${id}`;

export interface BuilderSpec extends Pick<ContainerSpec, 'owner' | 'limits' | 'attachment'> {
  /** The volume of the layer cache. No other build may be using it. */
  cache: Owner;
  emptiesCache: boolean;
  /** The volume of each image that the Dockerfile names, which it does by `baseNameOf`. */
  bases: Owner[];
  /** The digests of uncompressed layers that the output is to leave out. */
  knownDiffIds: string[];
  /** The folder inside the context to build. */
  path: string;
  target?: string;
  args: Record<string, string>;
  secretIds: string[];
}

export interface BuilderInput {
  dockerfile: string;
  dockerignore: string;
  secrets: Map<string, string>;
  files: AsyncIterable<TarEntry>;
}

/** The Dockerfile's commands can change all of this, so none of it is trusted. */
export interface BuilderOutput {
  kind: 'config' | 'layer';
  sizeBytes: number;
  body: AsyncIterable<Buffer>;
}

/** Containers that run buildah as an ordinary user, without the engine's socket. */
@Injectable()
export class Builders {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly helpers: HelperContainers,
    private readonly archives: Archives,
  ) {}

  /**
   * Unpacks an image into a volume, in the form that buildah reads. Builds then mount the volume
   * read-only, and so copy none of the image's bytes.
   * @param archive is what `docker load` would take.
   */
  async unpackBase(volume: Owner, archive: TarEntry[]): Promise<void> {
    const helper = {
      helperOwner: { id: volume.id },
      image: BUILDER_IMAGE,
      cmd: ['/bin/sh', '-c', RECEIVE_IMAGE, 'sh', `${tarBytesOf(archive)}`, ...unpackBase()],
      env: HOME,
      user: USER,
      hostConfig: { ...BUILDER_CONFINEMENT, Binds: [`${nameOf(volume)}:/base`] },
    };
    await sendTar(archive, (tar) => this.helpers.streamInput(helper, tar));
  }

  /** Resolves to undefined if the name is taken. The container needs its input before it starts. */
  async create(spec: BuilderSpec): Promise<string | undefined> {
    const { owner, attachment } = spec;
    const limits = { ...spec.limits, cpus: Math.min(spec.limits.cpus, await this.engine.cpus()) };
    const bases = [...new Set(spec.bases.map(nameOf))].sort();
    const env = {
      ...HOME,
      BASE_STORES: bases.map((name) => `/bases/${name}/store`).join(' '),
      BASES_KEY: createHash('sha256').update(bases.join()).digest('hex').slice(0, 16),
      KNOWN_LAYERS: spec.knownDiffIds.map((id) => id.replace('sha256:', '')).join(' '),
      MAX_CACHE_MB,
      FOLDER: spec.path,
      NO_CACHE: spec.emptiesCache ? 'true' : '',
    };
    const Binds = [
      `${nameOf(spec.cache)}:/cache`,
      ...bases.map((name) => `${name}:/bases/${name}:ro`),
    ];
    const confined = confinedContainer(
      {
        owner,
        limits,
        attachment,
        image: BUILDER_IMAGE,
        cmd: build(...optionsOf(spec)),
        env: Object.entries(env).map(([name, value]) => `${name}=${value}`),
        restart: 'never',
        init: true,
      },
      { ...BUILDER_CONFINEMENT, Binds, LogConfig: LOG_CONFIG },
    );
    return this.containers.createAs(owner, { ...confined, User: USER });
  }

  /** The secrets are files of the container, so they go when it does, and Docker records none. */
  writeInput(containerId: string, input: BuilderInput): Promise<void> {
    return this.archives.writeFolder(containerId, '/build', entriesOf(input));
  }

  async *readOutput(containerId: string): AsyncGenerator<BuilderOutput> {
    for await (const { header, body } of this.archives.readFolder(containerId, '/build/image')) {
      const { name, type, size: sizeBytes = 0 } = header;
      if (type !== 'file' || sizeBytes === 0) continue;
      if (name === 'image/config.json') yield { kind: 'config', sizeBytes, body };
      if (name.startsWith('image/blobs/')) yield { kind: 'layer', sizeBytes, body };
    }
  }
}

const optionsOf = ({ target, args, secretIds }: BuilderSpec): string[] => [
  ...(target ? [`--target=${target}`] : []),
  ...Object.entries(args).map(([name, value]) => `--build-arg=${name}=${value}`),
  ...secretIds.map((id) => `--secret=id=${id},src=/build/secret-${id}`),
];

async function* entriesOf({ dockerfile, dockerignore, secrets, files }: BuilderInput) {
  const owned = ({ header, body }: TarEntry): TarEntry => ({
    header: { ...header, uid: BUILDER_UID, gid: BUILDER_UID, uname: '', gname: '' },
    body,
  });
  yield owned(tarFile('Dockerfile', dockerfile));
  yield owned(tarFile('dockerignore', dockerignore));
  for (const [id, value] of secrets) yield owned(tarFile(`secret-${id}`, value));
  yield owned({ header: { name: 'context', type: 'directory' } });
  for await (const { header, body } of files) {
    const name = `context/${header.name}`;
    const linkname = header.type === 'link' ? `context/${header.linkname}` : header.linkname;
    yield owned({ header: { ...header, name, linkname }, body });
  }
}
