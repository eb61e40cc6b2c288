import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, SECOND_MS } from '#platform';
import { unlessDown } from '../docker/answers.js';
import type { ContainerState } from '../docker/container-state.js';
import { Containers } from '../docker/containers.js';
import { Exec } from '../docker/exec.js';
import { SYSTEM_IMAGE_PREFIX } from '../docker/images.js';
import { Logs } from '../docker/logs.js';
import { readScript, shellScript } from '../docker/scripts.js';
import type { KeeperSpec } from '../network/namespaces.js';
import { CONFIG_FILE, haproxyConfig, HOLD_FILE, SOCKET } from './haproxy-config.js';
import type { BalancerSpec } from './haproxy-config.js';
import { readStats, SHOW_STATE } from './haproxy-runtime.js';
import type { BalancerState } from './haproxy-runtime.js';

/** Enough for every connection of a balancer to have its buffers full. */
const LIMITS = { cpus: 1, memoryBytes: 1024 * BYTES_PER_MB };
const ANSWER_TIMEOUT_MS = 10 * SECOND_MS;
/** For a client that came just before the listener did. */
const LOOK_BACK_MS = 2 * SECOND_MS;
const callRuntimeApi = shellScript('haproxy/scripts/runtime-api.sh');
const HOLD = readScript('haproxy/scripts/hold.lua');

/** One HAProxy in a VPC. It is never reloaded: its file is only what a restart begins with. */
@Injectable()
export class Haproxy {
  constructor(
    private readonly containers: Containers,
    private readonly exec: Exec,
    private readonly logs: Logs,
  ) {}

  /** Undefined while another run is making it. */
  provide(place: KeeperSpec): Promise<ContainerState | undefined> {
    return this.containers.provide({
      ...place,
      image: `${SYSTEM_IMAGE_PREFIX}haproxy`,
      cmd: ['haproxy', '-db', '-f', CONFIG_FILE],
      limits: LIMITS,
      restart: 'always',
      init: true,
    });
  }

  async save({ id, limits }: ContainerState, spec: BalancerSpec): Promise<void> {
    // One that an earlier release made has less memory than this file's buffers may take.
    if (limits.memoryBytes < LIMITS.memoryBytes) await this.containers.setLimits(id, LIMITS);
    await this.containers.write(id, {
      [HOLD_FILE]: HOLD,
      [CONFIG_FILE]: haproxyConfig(spec),
    });
  }

  /** Calls `hear` as it begins to hold a client, and each second while it does, until it stops. */
  async listen(containerId: string, signal: AbortSignal, hear: () => Promise<void>): Promise<void> {
    for await (const line of this.logs.follow(containerId, Date.now() - LOOK_BACK_MS, signal)) {
      if (line.trim() === 'holding') await hear();
    }
  }

  /** Resolves to its state after the commands, or to undefined if it is not answering. */
  async tell(containerId: string, commands: string[] = []): Promise<BalancerState | undefined> {
    const cmd = callRuntimeApi(SOCKET, ...commands, SHOW_STATE);
    const answer = await this.exec.run(containerId, cmd, ANSWER_TIMEOUT_MS).catch(unlessDown);
    return answer?.exitCode === 0 ? readStats(answer.stdout) : undefined;
  }
}
