import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, currentHostId } from '#platform';
import { resourcesOf, SLEEP_FOREVER } from '../docker/container-spec.js';
import type { ContainerState } from '../docker/container-state.js';
import { Containers } from '../docker/containers.js';
import { ignoreNotRunning } from '../docker/engine.js';
import { Images, TOOLBOX_IMAGE } from '../docker/images.js';
import { nameOf } from '../docker/labels.js';
import type { Owner } from '../docker/labels.js';
import { Sessions } from '../docker/sessions.js';

/** With this, the agent sees no outer container's id in a cgroup's path. dockerode's types lack it. */
const OWN_CGROUP_NAMESPACE = { CgroupnsMode: 'private' };
const LIMITS = { cpus: 1, memoryBytes: 256 * BYTES_PER_MB };

/** The kind is that of the work which maintains the agent, so Docker's events about it wake that. */
export const AGENT_KIND = 'host-limits';
const agentOwner = (): Owner => ({ kind: AGENT_KIND, id: currentHostId() });

/**
 * One container on each host, which sees all of the host's processes. It has no network, and only
 * runs the scripts that workers start in it.
 */
@Injectable()
export class HostAgent {
  /**
   * How often each host's agent has failed to answer. Docker may leave the streams of an agent that
   * has been restarted open, so after one of them fails, all scripts get new sessions.
   */
  private readonly failures = new Map<string, number>();

  constructor(
    private readonly containers: Containers,
    private readonly images: Images,
    private readonly sessions: Sessions,
  ) {}

  /** Resolves to the agent as it is afterwards. One that was being removed needs another call. */
  async ensure(): Promise<ContainerState | undefined> {
    const found = await this.containers.inspect(nameOf(agentOwner()));
    if (found?.phase === 'running' || found?.phase === 'removing') return found;
    const id = found?.id ?? (await this.create());
    if (!id) return undefined;
    if (found?.phase === 'dead') await this.containers.remove(id);
    else if (found?.phase === 'paused') await this.containers.resume(id);
    else await this.containers.start(id).catch(ignoreNotRunning);
    return this.containers.inspect(id);
  }

  async remove(): Promise<void> {
    const found = await this.containers.inspect(nameOf(agentOwner()));
    if (found) await this.containers.remove(found.id);
  }

  /** Resolves to the lines of a script's answer, or to undefined if the agent gives none. */
  async ask(script: { name: string; cmd: string[]; timeoutMs: number }, question: string) {
    const hostId = currentHostId();
    const failures = this.failures.get(hostId) ?? 0;
    const session = {
      ...script,
      name: `${script.name} ${failures}`,
      container: nameOf(agentOwner()),
    };
    const answer = await this.sessions.ask(session, question);
    if (answer === undefined)
      this.failures.set(hostId, Math.max(failures + 1, this.failures.get(hostId) ?? 0));
    return answer?.split('\n').filter(Boolean);
  }

  private async create(): Promise<string | undefined> {
    await this.images.assertPresent(TOOLBOX_IMAGE);
    return this.containers.createAs(agentOwner(), {
      Image: TOOLBOX_IMAGE,
      Cmd: SLEEP_FOREVER,
      HostConfig: {
        ...resourcesOf(LIMITS),
        ...OWN_CGROUP_NAMESPACE,
        PidMode: 'host',
        UsernsMode: 'host',
        NetworkMode: 'none',
        RestartPolicy: { Name: 'unless-stopped' },
        CapDrop: ['ALL'],
        CapAdd: ['SYS_ADMIN', 'NET_ADMIN', 'SYS_PTRACE', 'DAC_OVERRIDE'],
        SecurityOpt: ['no-new-privileges', 'apparmor=unconfined', 'label=disable'],
        LogConfig: { Type: 'none', Config: {} },
      },
    });
  }
}
