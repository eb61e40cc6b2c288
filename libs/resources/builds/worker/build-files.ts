import { posix } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import { ApiError, quote } from '#platform';
import type { Run } from '#reconcile';
import { decodeUnicode } from '#text';
import type { Build, BuildPlan } from '../build.entity.js';
import { BuildContexts } from '../contexts/build-contexts.js';
import { cleanPath } from '../contexts/context-rules.js';
import { baseImagesOf } from '../dockerfiles/base-images.js';
import { generateDockerfile } from '../dockerfiles/generated-dockerfile.js';
import { BuildLogs } from '../logs/build-logs.js';
import { BuildRecorder } from './build-recorder.js';

const MAX_FILE_BYTES = 256 * 1024;
const DEFAULT_DOCKERFILES = ['Dockerfile', 'dockerfile', 'Containerfile'];
/** Other files that decide a build. All are read in one pass over the context. */
const OTHER_FILES = ['.dockerignore', 'package.json', 'Procfile'];

const refusal = (message: string) => new ApiError('INVALID_INPUT', message);

function textOf(name: string, bytes: Buffer): string {
  const text = decodeUnicode(bytes, (fault) => refusal(`${name} ${fault}`));
  if (text.includes('\0')) throw refusal(`${name} is not text: it has a NUL byte.`);
  return text.replace(/\r\n?/g, '\n');
}

/** Reads from a build's context what the build is to do. */
@Injectable()
export class BuildFiles {
  constructor(
    private readonly contexts: BuildContexts,
    private readonly logs: BuildLogs,
    private readonly recorder: BuildRecorder,
  ) {}

  /** Rejects with an `ApiError` if the context cannot be built. */
  async recordPlan(run: Run, build: Build): Promise<BuildPlan> {
    const plan = await this.planOf(build);
    await this.recorder.update(run, build, async () => {
      const note = `The folder has no Dockerfile, so it gets this one:\n\n${plan.dockerfile}\n`;
      if (plan.isGenerated) await this.logs.append(build, [note]);
      return { plan };
    });
    return plan;
  }

  private async planOf({ spec }: Build): Promise<BuildPlan> {
    const candidates = spec.dockerfile ? [spec.dockerfile] : DEFAULT_DOCKERFILES;
    const ignoreFiles = candidates.map((name) => `${name}.dockerignore`);
    const { names, read } = await this.scan(spec, [...candidates, ...ignoreFiles, ...OTHER_FILES]);

    let dockerfile: string | undefined;
    let dockerignore: string | undefined;
    for (const name of candidates) {
      dockerfile = await read(name);
      if (dockerfile === undefined) continue;
      dockerignore = await read(`${name}.dockerignore`);
      break;
    }
    if (spec.dockerfile && dockerfile === undefined) {
      throw refusal(`The context has no file ${quote(posix.join(spec.path, spec.dockerfile))}.`);
    }
    const isGenerated = dockerfile === undefined;
    dockerfile ??= generateDockerfile({
      names,
      packageJson: await read('package.json'),
      procfile: await read('Procfile'),
    });
    return {
      dockerfile,
      isGenerated,
      dockerignore: dockerignore ?? (await read('.dockerignore')) ?? '',
      images: baseImagesOf(dockerfile, spec),
    };
  }

  /** Lists the build's folder. `read` then gives the text of any of `wanted`. */
  private async scan({ context, path }: Build['spec'], wanted: string[]) {
    const pathOf = (name: string) => cleanPath(posix.join(path, name));
    const paths = new Set(wanted.map(pathOf));
    const prefix = path && `${path}/`;
    const names = new Set<string>();
    const found = new Map<string, Buffer | undefined>();
    for await (const { header, body } of this.contexts.entries(context)) {
      const { name, size = 0 } = header;
      if (name.startsWith(prefix)) names.add(name.slice(prefix.length).replace(/\/.*/s, ''));
      if (!paths.has(name)) continue;
      found.set(
        name,
        body && size <= MAX_FILE_BYTES ? await buffer(Readable.from(body)) : undefined,
      );
    }
    if (path && names.size === 0) throw refusal(`The context has nothing in ${quote(path)}.`);

    const read = async (name: string) => {
      const file = pathOf(name);
      if (!found.has(file)) return undefined;
      // A link is followed, and a large file is refused, in a pass of its own.
      const bytes =
        found.get(file) ?? (await this.contexts.readFile(context, file, MAX_FILE_BYTES));
      return bytes && textOf(name, bytes);
    };
    return { names, read };
  }
}
