import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, SECOND_MS } from '#platform';
import type { ContainerState } from '../docker/container-state.js';
import { Containers } from '../docker/containers.js';
import { ignoreNotRunning } from '../docker/docker-errors.js';
import { Exec } from '../docker/exec.js';
import { SYSTEM_IMAGE_PREFIX } from '../docker/images.js';
import { Logs } from '../docker/logs.js';
import { readScript, shellScript } from '../docker/scripts.js';
import { Sessions } from '../docker/sessions.js';
import type { NetworkSpec } from '../network/network-sandboxes.js';
import { CONFIG_FILE, haproxyConfig, HOLD_FILE, SOCKET } from './haproxy-config.js';
import type { BalancerSpec } from './haproxy-config.js';
import { parseStats, SHOW_ENABLED_STATE, SHOW_STATE } from './haproxy-runtime.js';
import type { BalancerState } from './haproxy-runtime.js';

/** The memory is enough for all of a balancer's connections to have full buffers. */
const LIMITS = { cpus: 1, memoryBytes: 1024 * BYTES_PER_MB };
const COMMAND_TIMEOUT_MS = 10 * SECOND_MS;
const POLL_TIMEOUT_MS = 5 * SECOND_MS;
/** How far back the log is read, to catch a client that arrived just before the watch began. */
const LOOK_BACK_MS = 2 * SECOND_MS;
const callRuntimeApi = shellScript('haproxy/scripts/runtime-api.sh');
const HOLD = readScript('haproxy/scripts/hold.lua');

/**
 * One HAProxy in a VPC. It is changed through its runtime API and never reloaded, so its config
 * file matters only at a restart.
 */
@Injectable()
export class Haproxy {
  constructor(
    private readonly containers: Containers,
    private readonly exec: Exec,
    private readonly sessions: Sessions,
    private readonly logs: Logs,
  ) {}

  /** Resolves to undefined while another run is creating the container. */
  ensure(spec: NetworkSpec): Promise<ContainerState | undefined> {
    return this.containers.ensure({
      ...spec,
      image: `${SYSTEM_IMAGE_PREFIX}haproxy`,
      cmd: ['haproxy', '-db', '-f', CONFIG_FILE],
      limits: LIMITS,
      restart: 'always',
      init: true,
    });
  }

  async writeConfig({ id, limits }: ContainerState, spec: BalancerSpec): Promise<void> {
    // A container from an earlier release has less memory than this config's buffers may need.
    if (limits.memoryBytes < LIMITS.memoryBytes) await this.containers.setLimits(id, LIMITS);
    await this.containers.write(id, {
      [HOLD_FILE]: HOLD,
      [CONFIG_FILE]: haproxyConfig(spec),
    });
  }

  /**
   * Calls `onHeld` when HAProxy starts to hold a client, and each second while it holds any, until
   * HAProxy stops.
   */
  async watchHeldClients(
    containerId: string,
    signal: AbortSignal,
    onHeld: () => Promise<void>,
  ): Promise<void> {
    for await (const line of this.logs.follow(containerId, Date.now() - LOOK_BACK_MS, signal)) {
      if (line.trim() === 'holding') await onHeld();
    }
  }

  /**
   * Runs commands, and resolves to HAProxy's state afterwards, or to undefined if HAProxy does not
   * answer.
   */
  async runCommands(
    containerId: string,
    commands: string[] = [],
  ): Promise<BalancerState | undefined> {
    const cmd = callRuntimeApi(SOCKET, ...commands, SHOW_STATE);
    const result = await this.exec
      .run(containerId, cmd, COMMAND_TIMEOUT_MS)
      .catch(ignoreNotRunning);
    return result?.exitCode === 0 ? parseStats(result.stdout) : undefined;
  }

  /**
   * As `runCommands` without commands, for a caller that asks again and again.
   * @param withDisabled also lists the unused slots and the servers that are being drained.
   */
  async poll(container: string, withDisabled = false): Promise<BalancerState | undefined> {
    const session = {
      container,
      cmd: ['socat', '-', `UNIX-CONNECT:${SOCKET}`],
      // The runtime API then keeps the connection, and ends each command's output with a prompt.
      greeting: 'prompt',
      isWholeAnswer: (text: string) => text.endsWith('\n> ') && text.includes('# pxname'),
      timeoutMs: POLL_TIMEOUT_MS,
    };
    const text = await this.sessions.ask(session, withDisabled ? SHOW_STATE : SHOW_ENABLED_STATE);
    return text === undefined ? undefined : parseStats(text);
  }
}
