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
import { HelperContainers } from '../docker/helper-containers.js';
import type { HelperOwner } from '../docker/helper-containers.js';

const RULES_FILE = '/etc/rules.nft';
const LOAD = ['nft', '--file', RULES_FILE];
const runSandbox = shellScript('network/scripts/sandbox.sh');
const LOAD_TIMEOUT_MS = 30 * SECOND_MS;
const LIMITS = { cpus: 0.5, memoryBytes: 128 * BYTES_PER_MB };
const ROUTING = { 'net.ipv4.ip_forward': '1' };

export interface NetworkSpec {
  owner: Owner;
  attachment: Attachment;
  ports: PublishedPort[];
  /** The sandbox container that has the attachment and the ports in this one's place. */
  sandboxId?: string;
}

const sandboxSpec = (spec: NetworkSpec, restart: ContainerSpec['restart']): ContainerSpec => ({
  ...spec,
  restart,
  image: TOOLBOX_IMAGE,
  cmd: runSandbox(RULES_FILE),
  limits: LIMITS,
  init: true,
});

/**
 * Loads nftables rules inside a container's network namespace. A sandbox container, like a pod's
 * pause container, only owns a namespace. It loads its rules whenever it starts.
 */
@Injectable()
export class NetworkSandboxes {
  constructor(
    private readonly containers: Containers,
    private readonly images: Images,
    private readonly exec: Exec,
    private readonly helpers: HelperContainers,
  ) {}

  /**
   * Creates a sandbox container for a workload to join. The sandbox has no restart policy, because
   * after a restart by Docker the workload could be up a moment before the rules. Resolves to
   * undefined while another run is creating it.
   */
  async createSandbox(spec: NetworkSpec): Promise<string | undefined> {
    await this.images.assertPresent(TOOLBOX_IMAGE);
    const config = confinedContainer(sandboxSpec(spec, 'never'), { CapAdd: ['NET_ADMIN'] });
    return this.containers.createAs(spec.owner, config);
  }

  /**
   * Ensures a sandbox container that forwards packets. It forwards nothing until its rules are
   * loaded.
   */
  ensureForwarder(spec: NetworkSpec): Promise<ContainerState | undefined> {
    const hostConfig = { CapAdd: ['NET_ADMIN'], Sysctls: ROUTING };
    return this.containers.ensure(sandboxSpec(spec, 'always'), hostConfig);
  }

  /** Starts a sandbox container if need be. When this resolves, the rules are in force. */
  async loadRules({ id, phase }: ContainerState, rules: string): Promise<void> {
    await this.containers.write(id, { [RULES_FILE]: rules });
    if (phase !== 'running') await this.containers.start(id);
    const { exitCode, stderr } = await this.exec.run(id, LOAD, LOAD_TIMEOUT_MS);
    if (exitCode !== 0) throw new Error(`The network rules were not loaded: ${stderr}`);
  }

  /**
   * Loads rules into a running container that has no sandbox. The rules last until the container
   * stops.
   */
  async injectRules(containerId: string, rules: string, helperOwner: HelperOwner): Promise<void> {
    await this.helpers.run({
      helperOwner,
      image: TOOLBOX_IMAGE,
      cmd: LOAD,
      files: { [RULES_FILE]: rules },
      hostConfig: { NetworkMode: `container:${containerId}`, CapAdd: ['NET_ADMIN'] },
    });
  }
}
