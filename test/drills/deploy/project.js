import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { parseEnv } from 'node:util';
import { cachedFilesystemOf } from '#dist/apps/cli/src/local/index.js';
import { run } from '#dist/apps/cli/src/local/programs.js';
import { scratch } from '../../support/cloud.js';
import { COMPOSE } from './fetch.js';

const NOT_IN_A_CLONE = /^(node_modules|dist|\.git|\.cloudyard|\.env|.*\.override\.yml)$/;
const COMMAND_TIMEOUT_MS = 20 * 60_000;

/** A copy of the repository, and Compose run in it as an operator would. */
export class Project {
  folder = scratch('clone');

  constructor(dockerHost, docker) {
    this.docker = docker;
    // BuildKit asks a registry about base images, and needs the default bridge.
    const env = { DOCKER_HOST: dockerHost, DOCKER_BUILDKIT: '0', COMPOSE_BAKE: 'false' };
    this.options = { cwd: this.folder.path, env, timeout: COMMAND_TIMEOUT_MS };
    for (const name of readdirSync('.').filter((it) => !NOT_IN_A_CLONE.test(it))) {
      cpSync(name, this.folder.file(name), { recursive: true });
    }
    // With no Debian image to pull, system images are built from packages that were fetched ahead.
    const volumes = [
      `${dirname(cachedFilesystemOf('toolbox'))}:/app/node_modules/.cache/cloudyard:ro`,
    ];
    const override = JSON.stringify({ services: { images: { volumes }, worker: { volumes } } });
    writeFileSync(this.folder.file('docker-compose.override.yml'), override);
  }

  makeEnv() {
    return run(['sh', 'deploy/make-env.sh'], this.options);
  }

  get env() {
    return parseEnv(readFileSync(this.folder.file('.env'), 'utf8'));
  }

  compose(...args) {
    return run([COMPOSE, ...args], this.options);
  }

  /** A service's containers, running or not, as the engine describes them. */
  async inspect(service) {
    const filters = { label: [`com.docker.compose.service=${service}`] };
    const found = await this.docker.listContainers({ all: true, filters });
    return Promise.all(found.map(({ Id }) => this.docker.getContainer(Id).inspect()));
  }
}
