import { randomBytes } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { pack } from 'tar-stream';
import { Daemon, freePort } from '#dist/apps/cli/src/local/index.js';
import { failureIn } from '#drivers';
import { scratch } from './cloud.js';

/** A registry on the loopback address, which asks for no login. */
export class PublicRegistry {
  #data = scratch();

  async start({ docker }) {
    this.docker = docker;
    this.address = `127.0.0.1:${await freePort()}`;
    const config = {
      version: '0.1',
      http: { addr: this.address },
      storage: { filesystem: { rootdirectory: this.#data.file('registry') } },
    };
    writeFileSync(this.#data.file('registry.yml'), JSON.stringify(config));
    this.daemon = new Daemon('The registry', this.#data.log('registry'), {
      command: ['docker-registry', 'serve', this.#data.file('registry.yml')],
      probe: () => fetch(`http://${this.address}/`),
    });
    await this.daemon.start();
    return this;
  }

  stop() {
    return this.daemon?.stop();
  }

  /** Pushes an image that holds one file and no program, and resolves to the image's name. */
  async publish(name, { bytes = 16, staysOnHost = false } = {}) {
    const repo = `${this.address}/${name}`;
    const archive = pack();
    archive.entry({ name: 'noise' }, randomBytes(bytes));
    archive.finalize();
    const settings = { repo, changes: ['CMD ["/noise"]'] };
    expect(await failureIn(await this.docker.importImage(archive, settings))).toBeUndefined();
    const image = this.docker.getImage(repo);
    expect(await failureIn(await image.push({ authconfig: {} }))).toBeUndefined();
    if (!staysOnHost) await image.remove();
    return repo;
  }

  withdraw(name) {
    rmSync(this.#data.file('registry/docker/registry/v2/repositories', name), { recursive: true });
  }

  /** The names of this registry's images that the host has. */
  async onHost() {
    const tags = (await this.docker.listImages()).flatMap(({ RepoTags }) => RepoTags ?? []);
    const own = tags.filter((tag) => tag.startsWith(`${this.address}/`));
    return own.map((tag) => /\/(.*):/.exec(tag)[1]).sort();
  }
}

/** As if an hour had passed since each pulled image was needed, and the host's disk were next surveyed. */
export async function anHourLater(cloud) {
  await cloud.sql(`UPDATE pulled_images SET used_at = used_at - interval '1 hour'`);
  await cloud.sql(`UPDATE job_executions SET nudged = true, due_at = now() WHERE kind = 'storage'`);
}
