import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import type Docker from 'dockerode';
import { pack } from 'tar-stream';
import { Hooks } from '#platform';
import type { Hook } from '#platform';
import { get } from './connect.js';
import { confinedContainer, resourcesOf, RESTART_POLICIES } from './container-spec.js';
import type { ContainerSpec, Limits, PublishedPort } from './container-spec.js';
import { stateOf } from './container-state.js';
import type { ContainerState, StaticAddress } from './container-state.js';
import { CONFLICT, DockerError, ignoreStatus, NOT_FOUND, NOT_MODIFIED } from './docker-errors.js';
import { Engine } from './engine.js';
import { Images } from './images.js';
import { parseJsonArray } from './json-array.js';
import { Labels, nameOf, workKindOf } from './labels.js';
import type { Owner } from './labels.js';

const STOP_GRACE_SECONDS = 10;

/** A container is about to be removed, with its log. Handlers run on its host. */
export const CONTAINER_REMOVING: Hook<[containerId: string]> = { name: 'container removing' };

const BUSY_PORT = /\d:(\d+)\b.*(?:address already in use|port is already allocated)/;

/** The host port that was already in use, if that is why a container did not start. */
export const busyPortOf = (error: unknown): number | undefined =>
  (error instanceof DockerError && Number(BUSY_PORT.exec(error.message)?.[1])) || undefined;

export function matchesNetworkSpec(
  container: ContainerState,
  { attachment, ports = [] }: Pick<ContainerSpec, 'attachment' | 'ports'>,
): boolean {
  const numbers = (some: PublishedPort[]) =>
    some
      .map(({ hostPort }) => hostPort)
      .sort()
      .join();
  const isAttached = container.networks[nameOf(attachment.network)] !== undefined;
  const hasAddress = !attachment.address || container.addresses.includes(attachment.address);
  return isAttached && hasAddress && numbers(container.ports) === numbers(ports);
}

export interface ListedContainer extends Pick<ContainerState, 'id' | 'phase'> {
  owner: Owner;
  /** The addresses that the container has on its networks, or will take when it starts. */
  addresses: string[];
}

const listedOf = (
  { Id, State, NetworkSettings }: Docker.ContainerInfo,
  owner: Owner,
): ListedContainer => ({
  id: Id,
  owner,
  phase: State as ContainerState['phase'],
  addresses: Object.values(NetworkSettings.Networks).flatMap(
    ({ IPAddress, IPAMConfig }) => IPAddress || ((IPAMConfig as StaticAddress)?.IPv4Address ?? []),
  ),
});

/**
 * Changes address a container by id and not by name, so that a late call cannot hit its
 * replacement.
 */
@Injectable()
export class Containers {
  constructor(
    private readonly engine: Engine,
    private readonly labels: Labels,
    private readonly images: Images,
    private readonly hooks: Hooks,
  ) {}

  /**
   * Resolves to undefined if there is no such container, or if it belongs to another installation.
   */
  async inspect(nameOrId: string): Promise<ContainerState | undefined> {
    return (await this.inspectWithOwner(nameOrId))?.container;
  }

  /** As `inspect`, for a caller that knows only a container's id. */
  async inspectWithOwner(nameOrId: string) {
    const found = await this.engine
      .read((docker, options) => docker.getContainer(nameOrId).inspect(options))
      .catch(ignoreStatus(NOT_FOUND));
    const owner = found && this.labels.ownerOf(found.Config.Labels);
    return owner && { owner, container: stateOf(found) };
  }

  /** All of this installation's containers, or those of one resource. */
  list(ownerId?: string): Promise<ListedContainer[]> {
    const request = {
      options: { all: true, filters: this.labels.filter(ownerId) },
      isStream: true,
    };
    return this.engine.read(async (docker, options) => {
      const body = (await get(docker, '/containers/json', { ...options, ...request })) as Readable;
      const listed: ListedContainer[] = [];
      for await (const found of parseJsonArray<Docker.ContainerInfo>(body)) {
        const owner = this.labels.ownerOf(found.Labels);
        if (owner) listed.push(listedOf(found, owner));
      }
      return listed;
    });
  }

  /**
   * Resolves to undefined if the name is taken, as it is while an interrupted run's request
   * completes.
   */
  create(spec: ContainerSpec): Promise<string | undefined> {
    return this.createAs(spec.owner, confinedContainer(spec));
  }

  /** Creates a system container, which may need more than a `ContainerSpec` can express. */
  async createAs(owner: Owner, config: Docker.ContainerCreateOptions) {
    // A helper keeps the engine's default, since the survey of a host reads that from one.
    const limit = workKindOf(owner) === 'helper' ? null : await this.engine.openFilesLimit();
    const Ulimits = limit ? [{ Name: 'nofile', Soft: limit, Hard: limit }] : undefined;
    const HostConfig = { Ulimits, ...config.HostConfig };
    // The query and the body are separate, or dockerode would also put the environment in the URL.
    const parts = {
      _query: { name: nameOf(owner) },
      _body: { ...config, HostConfig, Labels: this.labels.of(owner) },
    };
    const created = await this.engine
      .change((docker, options) => docker.createContainer({ ...options, ...parts }))
      .catch(ignoreStatus(CONFLICT));
    return created?.id;
  }

  /**
   * Ensures that a stateless system container is running or ready to start. A container in any
   * other state is replaced. Resolves to undefined while another run is creating it.
   */
  async ensure(spec: ContainerSpec, hostConfig?: Docker.HostConfig) {
    const found = await this.inspect(nameOf(spec.owner));
    const isUsable = found?.phase === 'running' || found?.phase === 'created';
    if (isUsable && matchesNetworkSpec(found, spec)) return found;
    if (found) await this.remove(found.id);
    await this.images.assertPresent(spec.image);
    const id = await this.createAs(spec.owner, confinedContainer(spec, hostConfig));
    return id === undefined ? undefined : this.inspect(id);
  }

  /**
   * Writes files into a container, running or not.
   * @param files is text by absolute path, and is written in that order.
   */
  async write(id: string, files: Record<string, string>): Promise<void> {
    const archive = pack();
    for (const [path, text] of Object.entries(files)) archive.entry({ name: path.slice(1) }, text);
    archive.finalize();
    const bytes = await buffer(archive);
    await this.change(id, (it, options) => it.putArchive(bytes, { ...options, path: '/' }));
  }

  async start(id: string): Promise<void> {
    await this.change(id, (container, options) => container.start(options), NOT_MODIFIED);
  }

  async stop(id: string, graceSeconds = STOP_GRACE_SECONDS): Promise<void> {
    const grace = { t: graceSeconds };
    await this.change(id, (it, options) => it.stop({ ...options, ...grace }), NOT_MODIFIED);
  }

  /** Sends the container's stop signal without waiting, and removes its restart policy. */
  async sendStopSignal({ id, stopSignal: signal }: ContainerState): Promise<void> {
    await this.setRestart(id, 'never');
    await this.change(id, (it, options) => it.kill({ ...options, signal }), NOT_FOUND, CONFLICT);
  }

  /** Resolves once the container has exited. Docker does not restart it. */
  async kill(id: string): Promise<void> {
    await this.change(id, (container, options) => container.kill(options), NOT_FOUND, CONFLICT);
  }

  async pause(id: string): Promise<void> {
    await this.change(id, (container, options) => container.pause(options), CONFLICT);
  }

  async resume(id: string): Promise<void> {
    await this.change(id, (container, options) => container.unpause(options));
  }

  async setLimits(id: string, limits: Limits): Promise<void> {
    await this.change(id, (it, options) => it.update({ ...options, ...resourcesOf(limits) }));
  }

  async setRestart(id: string, policy: ContainerSpec['restart']): Promise<void> {
    const RestartPolicy = { Name: RESTART_POLICIES[policy] };
    await this.change(id, (it, options) => it.update({ ...options, RestartPolicy }));
  }

  /**
   * Kills and removes a container. Its anonymous volumes are removed too, unless `keepVolumes` is
   * set.
   */
  async remove(id: string, { keepVolumes = false } = {}): Promise<void> {
    await this.hooks.call(CONTAINER_REMOVING, id);
    const removal = { force: true, v: !keepVolumes };
    await this.change(
      id,
      (it, options) => it.remove({ ...options, ...removal }),
      NOT_FOUND,
      CONFLICT,
    );
  }

  /** Resolves to true once Docker lists no container of the resource, or if the host is lost. */
  async removeAllOf(ownerId: string): Promise<boolean> {
    if (await this.engine.isLost()) return true;
    const found = await this.list(ownerId);
    for (const { id } of found) await this.remove(id);
    return found.length === 0 || (await this.list(ownerId)).length === 0;
  }

  private async change(
    id: string,
    act: (container: Docker.Container, options: object) => Promise<unknown>,
    ...ignoredStatuses: number[]
  ): Promise<void> {
    await this.engine
      .change((docker, options) => act(docker.getContainer(id), options))
      .catch(ignoreStatus(...ignoredStatuses));
  }
}
