import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, SECOND_MS } from '#platform';
import { confinedContainer } from '../docker/container-spec.js';
import type { Attachment, ContainerSpec, PublishedPort } from '../docker/container-spec.js';
import type { ContainerState } from '../docker/container-state.js';
import { Containers } from '../docker/containers.js';
import { Exec } from '../docker/exec.js';
import { Images, TOOLBOX_IMAGE } from '../docker/images.js';
import type { Owner } from '../docker/labels.js';
import { shellScript } from '../docker/scripts.js';
import { Tasks } from '../tasks.js';
import type { Runner } from '../tasks.js';

const RULES_FILE = '/etc/rules.nft';
const LOAD = ['nft', '--file', RULES_FILE];
const runSandbox = shellScript('network/scripts/sandbox.sh');
const LOAD_TIMEOUT_MS = 30 * SECOND_MS;
const LIMITS = { cpus: 0.5, memoryBytes: 128 * BYTES_PER_MB };
const ROUTING = { 'net.ipv4.ip_forward': '1' };

export interface KeeperSpec {
  owner: Owner;
  attachment: Attachment;
  ports: PublishedPort[];
}

const keeper = (spec: KeeperSpec, restart: ContainerSpec['restart']): ContainerSpec => ({
  ...spec,
  restart,
  image: TOOLBOX_IMAGE,
  cmd: runSandbox(RULES_FILE),
  limits: LIMITS,
  init: true,
});

/**
 * nftables rules inside a container's network namespace. A keeper is a container that does nothing
 * but own a namespace, and load its rules whenever it starts.
 */
@Injectable()
export class Namespaces {
  constructor(
    private readonly containers: Containers,
    private readonly images: Images,
    private readonly exec: Exec,
    private readonly tasks: Tasks,
  ) {}

  /**
   * A keeper for a workload to join. The engine never starts it, since the workload could then be
   * up a moment before the rules are. Undefined while another run is making it.
   */
  async createHolder(spec: KeeperSpec): Promise<string | undefined> {
    await this.images.assertPresent(TOOLBOX_IMAGE);
    const config = confinedContainer(keeper(spec, 'never'), { CapAdd: ['NET_ADMIN'] });
    return this.containers.createAs(spec.owner, config);
  }

  /** A keeper that passes packets on, as its rules say and not before. */
  provideForwarder(spec: KeeperSpec): Promise<ContainerState | undefined> {
    const grants = { CapAdd: ['NET_ADMIN'], Sysctls: ROUTING };
    return this.containers.provide(keeper(spec, 'always'), grants);
  }

  /** Starts a keeper if need be. When this resolves, the rules are in force. */
  async keep({ id, phase }: ContainerState, rules: string): Promise<void> {
    await this.containers.write(id, { [RULES_FILE]: rules });
    if (phase !== 'running') await this.containers.start(id);
    const { exitCode, stderr } = await this.exec.run(id, LOAD, LOAD_TIMEOUT_MS);
    if (exitCode !== 0) throw new Error(`The network rules were not loaded: ${stderr}`);
  }

  /** For a running container that has no holder. The rules last until it stops. */
  async impose(containerId: string, rules: string, runner: Runner): Promise<void> {
    await this.tasks.run({
      runner,
      image: TOOLBOX_IMAGE,
      cmd: LOAD,
      files: { [RULES_FILE]: rules },
      grants: { NetworkMode: `container:${containerId}`, CapAdd: ['NET_ADMIN'] },
    });
  }
}
