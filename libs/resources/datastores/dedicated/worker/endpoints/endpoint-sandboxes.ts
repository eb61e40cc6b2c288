import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Containers, matchesNetworkSpec, nameOf, NetworkSandboxes } from '#drivers';
import type { ContainerState, NetworkSpec, Owner } from '#drivers';
import { OPEN_RULESET } from '#resources/security-groups';
import type { SetContext } from '../set-context.js';
import { EndpointAddresses } from './endpoint-addresses.js';
import type { Endpoint } from './endpoint-addresses.js';

/** Stands for rules that have not been seen to load. */
const NOT_LOADED = 'none';

export const sandboxOf = ({ kind, id }: Owner): Owner => ({ kind: `${kind}-sandbox`, id });

const mayHaveSandbox = ({ rules }: SetContext, { socket }: Endpoint) =>
  rules !== undefined || socket.rulesDigest !== undefined;

/**
 * Enforces a set's security groups. Each of its containers then runs in the network namespace of a sandbox
 * container, which has loaded the rules before that one starts. Call each method on the endpoint's host.
 */
@Injectable()
export class EndpointSandboxes {
  constructor(
    private readonly containers: Containers,
    private readonly sandboxes: NetworkSandboxes,
    private readonly addresses: EndpointAddresses,
  ) {}

  /** Brings a running container's rules up to date. False if it must be made anew, for its rules or its ports. */
  async update(
    context: SetContext,
    endpoint: Endpoint,
    container: ContainerState,
  ): Promise<boolean> {
    if (!container.sandboxId) return !context.rules && matchesNetworkSpec(container, endpoint);
    const sandbox = await this.containers.inspect(container.sandboxId);
    // A sandbox that has started again has another namespace.
    const isShared =
      sandbox?.phase === 'running' &&
      Date.parse(sandbox.startedAt) <= Date.parse(container.startedAt);
    return (
      isShared && matchesNetworkSpec(sandbox, endpoint) && this.load(context, endpoint, sandbox)
    );
  }

  /** For a container that is about to be made. Resolves to its place, or to undefined if that is not ready. */
  async prepare(context: SetContext, endpoint: Endpoint): Promise<NetworkSpec | undefined> {
    if (!mayHaveSandbox(context, endpoint)) return endpoint;
    const owner = sandboxOf(endpoint.owner);
    const found = await this.containers.inspect(nameOf(owner));
    const isUsable =
      context.rules && found?.phase === 'running' && matchesNetworkSpec(found, endpoint);
    if (found && !isUsable) await this.containers.remove(found.id);
    if (!isUsable)
      await endpoint.save({ ...endpoint.socket, rulesDigest: context.rules && NOT_LOADED });
    if (!context.rules) return endpoint;

    const id = isUsable ? found.id : await this.sandboxes.createSandbox({ ...endpoint, owner });
    const sandbox = id === undefined ? undefined : await this.containers.inspect(id);
    if (!sandbox || !(await this.load(context, endpoint, sandbox))) return undefined;
    return { ...endpoint, sandboxId: sandbox.id };
  }

  /** For a container that holds no data. `ensure` is its driver's, which makes it if it is missing. */
  async ensure(
    context: SetContext,
    endpoint: Endpoint,
    ensure: (spec: NetworkSpec) => Promise<ContainerState | undefined>,
  ): Promise<ContainerState | undefined> {
    if (!mayHaveSandbox(context, endpoint)) return ensure(endpoint);
    const found = await this.containers.inspect(nameOf(endpoint.owner));
    if (found?.phase === 'running' && (await this.update(context, endpoint, found))) return found;
    if (found) await this.containers.remove(found.id);
    const spec = await this.prepare(context, endpoint);
    return spec && ensure(spec);
  }

  /** False if the sandbox could not start, since its port was busy. */
  private async load(
    context: SetContext,
    endpoint: Endpoint,
    sandbox: ContainerState,
  ): Promise<boolean> {
    const { rules = OPEN_RULESET } = context;
    const rulesDigest = hash('sha256', sandbox.id + rules);
    if (endpoint.socket.rulesDigest === rulesDigest) return true;
    await endpoint.save({ ...endpoint.socket, rulesDigest: NOT_LOADED });
    const load = () => this.sandboxes.loadRules(sandbox, rules);
    if (sandbox.phase === 'running') await load();
    else if (!(await this.addresses.start(context, endpoint, sandbox.id, load))) return false;
    await endpoint.save({ ...endpoint.socket, rulesDigest });
    return true;
  }
}
