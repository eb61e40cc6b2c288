import { randomUUID } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import type Docker from 'dockerode';
import { messageOf, MINUTE_MS, SECOND_MS, untilAnyAborts } from '#platform';
import { CONFLICT, NOT_FOUND } from '../docker/docker-errors.js';
import { RECIPE_LABEL, SYSTEM_IMAGE_PREFIX } from '../docker/images.js';
import { readScript } from '../docker/scripts.js';
import { failureIn } from '../docker/streams.js';
import { urlsOf } from './conda.js';
import { BuildFailed, downloadsFor, recipeDigestOf } from './recipe.js';
import type { Recipe } from './recipe.js';
import {
  DOWNLOAD_SCRIPT,
  fetchRootFilesystem,
  filesystemPathOf,
  quoteOutput,
} from './root-filesystem.js';

const PULL_TIMEOUT_MS = 3 * MINUTE_MS;
const BUILD_MINUTES = 45;
const PATH = '/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin';
/** Marks a container or an image that exists only during a build. */
const TEMPORARY_LABEL = 'cloudyard.build';
const INSTALL_SCRIPT = readScript('system-images/scripts/install-packages.sh');

export interface BuildOptions {
  /** Fetches the packages anew, even if this machine has them from an earlier build. */
  force?: boolean;
  signal?: AbortSignal;
  /** Called if the packages are to be fetched on this machine, and not in the engine. */
  beforeFetch?: () => Promise<void>;
}

/** Builds a system image into an engine. Two builds of one image may overlap, and the later wins. */
export async function buildSystemImage(docker: Docker, recipe: Recipe, options: BuildOptions = {}) {
  const timeout = AbortSignal.timeout(BUILD_MINUTES * MINUTE_MS);
  await removeLeftovers(docker);
  try {
    await untilAnyAborts([timeout, options.signal], (signal) =>
      new Build(docker, recipe, { ...options, signal }).run(),
    );
  } catch (error) {
    throw timeout.aborted ? new BuildFailed(`It took over ${BUILD_MINUTES} minutes.`) : error;
  }
}

class Build {
  constructor(
    private readonly docker: Docker,
    private readonly recipe: Recipe,
    private readonly options: BuildOptions,
  ) {}

  async run(): Promise<void> {
    const { force, signal, beforeFetch } = this.options;
    const { Arch: architecture } = await this.docker.version();
    const downloads = downloadsFor(this.recipe, architecture);
    const tar = filesystemPathOf(this.recipe, architecture);
    if (existsSync(tar) && !force) return this.buildOnFilesystem(tar);

    // Without a source of conda's packages, neither way of building can work.
    const downloadUrls = await urlsOf(downloads);
    const debian = `debian:${this.recipe.release}-slim`;
    const pullFailure = await this.pull(debian);
    if (pullFailure === undefined) return this.buildOnImage(debian, downloadUrls);
    try {
      await beforeFetch?.();
      await fetchRootFilesystem(this.recipe, { architecture, signal });
    } catch (error) {
      throw new BuildFailed(
        `The engine could not pull ${debian}: ${pullFailure}\n` +
          `Nor could the packages be fetched without it. ${messageOf(error)}`,
      );
    }
    return this.buildOnFilesystem(tar);
  }

  /** Resolves to why the pull failed, if it did. */
  private pull(fromImage: string): Promise<string | undefined> {
    const signals = [AbortSignal.timeout(PULL_TIMEOUT_MS), this.options.signal];
    return untilAnyAborts(signals, (abortSignal) =>
      this.docker.createImage({ fromImage, abortSignal }).then(failureIn),
    ).catch(messageOf);
  }

  private buildOnImage(debian: string, downloadUrls: string): Promise<void> {
    const script = [INSTALL_SCRIPT, DOWNLOAD_SCRIPT, this.recipe.setup].join('\n');
    return this.setUp({
      Image: debian,
      Cmd: ['sh', '-ec', script, 'setup', ...this.recipe.packages],
      Env: [`DOWNLOADS=${downloadUrls}`],
      WorkingDir: '/',
      HostConfig: { NetworkMode: 'host' },
    });
  }

  private async buildOnFilesystem(tar: string): Promise<void> {
    const base = `${SYSTEM_IMAGE_PREFIX}${this.recipe.name}-base-${randomUUID()}`;
    await this.import(createReadStream(tar), base, [`LABEL ${TEMPORARY_LABEL}=base`]);
    try {
      await this.setUp({
        Image: base,
        Cmd: ['/bin/busybox', 'sh', '-ec', this.recipe.setup],
        Env: [`PATH=${PATH}`],
        HostConfig: { NetworkMode: 'none' },
      });
    } finally {
      await this.docker.getImage(base).remove();
    }
  }

  /**
   * Runs the set-up. The image is the container's files in one layer, so the files that the set-up
   * deleted take no space.
   */
  private async setUp(config: Docker.ContainerCreateOptions): Promise<void> {
    const Labels = { [TEMPORARY_LABEL]: 'setup' };
    const container = await this.docker.createContainer({ ...config, Labels, Tty: true });
    try {
      await container.start();
      const { StatusCode } = (await container.wait({ abortSignal: this.options.signal })) as {
        StatusCode: number;
      };
      if (StatusCode !== 0) {
        const output = await container.logs({ stdout: true, stderr: true });
        throw new BuildFailed(`Its set-up failed:\n${quoteOutput(output.toString())}`);
      }
      await this.import(await container.export(), SYSTEM_IMAGE_PREFIX + this.recipe.name, [
        `LABEL ${RECIPE_LABEL}=${recipeDigestOf(this.recipe)}`,
        `ENV PATH=${PATH}`,
        'CMD ["start"]',
      ]);
    } finally {
      await container.remove({ force: true });
    }
  }

  private async import(tar: NodeJS.ReadableStream, repo: string, changes: string[]) {
    const image = { repo, changes, abortSignal: this.options.signal };
    const failure = await failureIn(await this.docker.importImage(tar, image));
    if (failure) throw new BuildFailed(`The engine could not import the image: ${failure}`);
  }
}

/** Removes what builds that were killed have left, once it is older than any running build. */
async function removeLeftovers(docker: Docker): Promise<void> {
  const filters = { label: [TEMPORARY_LABEL] };
  const isOld = ({ Created }: { Created: number }) =>
    Date.now() - Created * SECOND_MS > 2 * BUILD_MINUTES * MINUTE_MS;
  for (const { Id } of (await docker.listContainers({ all: true, filters })).filter(isOld)) {
    await docker.getContainer(Id).remove({ force: true }).catch(ignoreOtherBuild);
  }
  for (const { Id } of (await docker.listImages({ filters })).filter(isOld)) {
    await docker.getImage(Id).remove().catch(ignoreOtherBuild);
  }
}

/** Another build may be removing the same leftover. */
function ignoreOtherBuild(error: unknown): void {
  const status = error instanceof Error && 'statusCode' in error ? error.statusCode : undefined;
  if (status !== NOT_FOUND && status !== CONFLICT) throw error;
}
