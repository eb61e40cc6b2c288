import { Injectable } from '@nestjs/common';
import type Docker from 'dockerode';
import { SECOND_MS } from '#platform';
import type { ContainerState } from '../docker/container-state.js';
import { Containers } from '../docker/containers.js';
import { ignoreNotRunning } from '../docker/docker-errors.js';
import { Exec } from '../docker/exec.js';
import type { ExecResult } from '../docker/exec.js';
import { HelperContainers } from '../docker/helper-containers.js';
import { Images, TOOLBOX_IMAGE } from '../docker/images.js';
import { nameOf } from '../docker/labels.js';
import type { Owner } from '../docker/labels.js';
import { Logs } from '../docker/logs.js';

const EXEC_TIMEOUT_MS = 20 * SECOND_MS;
const CRASH_LOOP_RESTARTS = 3;
const LOG_LINES_QUOTED = 3;

export interface HostDaemonSpec {
  owner: Owner;
  image: string;
  cmd: string[];
  /** Written on every call. The daemon also starts from them after a reboot. */
  files: Record<string, string>;
  /** By default a daemon has no capability. */
  hostConfig: Docker.HostConfig;
}

/** System containers on the host's own network, which Docker restarts with no worker. */
@Injectable()
export class HostDaemons {
  constructor(
    private readonly containers: Containers,
    private readonly images: Images,
    private readonly exec: Exec,
    private readonly logs: Logs,
    private readonly helpers: HelperContainers,
  ) {}

  /**
   * Writes the files, and runs `command` in the daemon's container. Resolves to undefined if the
   * container had to be started first. If it keeps crashing, the result is a failure with its log.
   */
  async configure(spec: HostDaemonSpec, command: string[]): Promise<ExecResult | undefined> {
    const found = await this.containers.inspect(nameOf(spec.owner));
    const id = found?.id ?? (await this.create(spec));
    if (!id) return undefined;
    await this.containers.write(id, spec.files);
    if (found?.phase === 'restarting') return this.crashOf(found);
    if (found?.phase === 'running') return this.run(id, command);
    await (found?.phase === 'paused' ? this.containers.resume(id) : this.containers.start(id));
    return undefined;
  }

  /** Resolves to undefined if the container is not running. */
  run(container: string, command: string[]): Promise<ExecResult | undefined> {
    return this.exec.run(container, command, EXEC_TIMEOUT_MS).catch(ignoreNotRunning);
  }

  /**
   * Lets the daemon end in good order, and removes its container.
   * @param cleanUp then runs on the host's network, to remove what a daemon that crashed has left.
   */
  async remove(owner: Owner, cleanUp: string[]): Promise<void> {
    const found = await this.containers.inspect(nameOf(owner));
    if (found) {
      await this.containers.stop(found.id);
      await this.containers.remove(found.id);
    }
    await this.helpers.run({
      helperOwner: { id: owner.id, work: owner.kind },
      image: TOOLBOX_IMAGE,
      cmd: cleanUp,
      hostConfig: { NetworkMode: 'host', CapAdd: ['NET_ADMIN'] },
    });
  }

  private async crashOf({ id, restarts }: ContainerState): Promise<ExecResult | undefined> {
    if (restarts < CRASH_LOOP_RESTARTS) return undefined;
    const { text } = await this.logs.tail(id, LOG_LINES_QUOTED);
    return {
      exitCode: 1,
      stdout: '',
      stderr: `Its container keeps ending. ${text}`,
      truncated: false,
    };
  }

  private async create({ owner, image, cmd, hostConfig }: HostDaemonSpec) {
    await this.images.assertPresent(image);
    return this.containers.createAs(owner, {
      Image: image,
      Cmd: cmd,
      HostConfig: {
        NetworkMode: 'host',
        RestartPolicy: { Name: 'unless-stopped' },
        Init: true,
        CapDrop: ['ALL'],
        SecurityOpt: ['no-new-privileges'],
        LogConfig: { Type: 'json-file', Config: { 'max-size': '1m' } },
        ...hostConfig,
      },
    });
  }
}
