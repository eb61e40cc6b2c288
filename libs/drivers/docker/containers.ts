import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import type Docker from 'dockerode';
import { pack } from 'tar-stream';
import { CONFLICT, NOT_FOUND, NOT_MODIFIED, Refusal, unless } from './answers.js';
import { get } from './connect.js';
import { confinedContainer, ENGINE_POLICIES, resourcesOf } from './container-spec.js';
import type { ContainerSpec, Limits, PublishedPort } from './container-spec.js';
import { stateOf } from './container-state.js';
import type { ContainerState, Fixed } from './container-state.js';
import { Engine } from './engine.js';
import { Images } from './images.js';
import { objectsOf } from './json-array.js';
import { Labels, nameOf } from './labels.js';
import type { Owner } from './labels.js';

const STOP_GRACE_SECONDS = 10;

const BUSY_PORT = /\d:(\d+)\b.*(?:address already in use|port is already allocated)/;

/** The port of the host that kept a container from starting, if that was why. */
export const busyPortOf = (error: unknown): number | undefined =>
  (error instanceof Refusal && Number(BUSY_PORT.exec(error.message)?.[1])) || undefined;

export function isPlaced(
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
  /** Those that it has on networks, or takes when it starts. */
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
    ({ IPAddress, IPAMConfig }) => IPAddress || ((IPAMConfig as Fixed)?.IPv4Address ?? []),
  ),
});

/** Changes go by id and not by name, so that a late one cannot hit a container's successor. */
@Injectable()
export class Containers {
  constructor(
    private readonly engine: Engine,
    private readonly labels: Labels,
    private readonly images: Images,
  ) {}

  /** Undefined if there is none, or if it is not this installation's. */
  async inspect(nameOrId: string): Promise<ContainerState | undefined> {
    const found = await this.engine
      .read((docker, options) => docker.getContainer(nameOrId).inspect(options))
      .catch(unless(NOT_FOUND));
    return found && this.labels.ownerOf(found.Config.Labels) && stateOf(found);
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
      for await (const found of objectsOf<Docker.ContainerInfo>(body)) {
        const owner = this.labels.ownerOf(found.Labels);
        if (owner) listed.push(listedOf(found, owner));
      }
      return listed;
    });
  }

  /** Undefined if the name is taken, as it is while an interrupted run's request completes. */
  create(spec: ContainerSpec): Promise<string | undefined> {
    return this.createAs(spec.owner, confinedContainer(spec));
  }

  /** For system containers, which may hold more than a `ContainerSpec` can say. */
  async createAs(owner: Owner, config: Docker.ContainerCreateOptions) {
    // Given apart, or dockerode would also put the environment in the URL.
    const parts = {
      _query: { name: nameOf(owner) },
      _body: { ...config, Labels: this.labels.of(owner) },
    };
    const created = await this.engine
      .change((docker, options) => docker.createContainer({ ...options, ...parts }))
      .catch(unless(CONFLICT));
    return created?.id;
  }

  /**
   * A system container that holds no data, running or ready to be started. One in any other state
   * is replaced. Undefined while another run is making it.
   */
  async provide(spec: ContainerSpec, grants?: Docker.HostConfig) {
    const found = await this.inspect(nameOf(spec.owner));
    const isUsable = found?.phase === 'running' || found?.phase === 'created';
    if (isUsable && isPlaced(found, spec)) return found;
    if (found) await this.remove(found.id);
    await this.images.assertPresent(spec.image);
    const id = await this.createAs(spec.owner, confinedContainer(spec, grants));
    return id === undefined ? undefined : this.inspect(id);
  }

  /** Works whether or not it runs. @param files is text by absolute path, written in that order. */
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

  async stop(id: string): Promise<void> {
    const grace = { t: STOP_GRACE_SECONDS };
    await this.change(id, (it, options) => it.stop({ ...options, ...grace }), NOT_MODIFIED);
  }

  /** Sends its stop signal, and does not wait. It is not started again. */
  async askToEnd({ id, stopSignal: signal }: ContainerState): Promise<void> {
    await this.setRestart(id, 'never');
    await this.change(id, (it, options) => it.kill({ ...options, signal }), NOT_FOUND, CONFLICT);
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
    const RestartPolicy = { Name: ENGINE_POLICIES[policy] };
    await this.change(id, (it, options) => it.update({ ...options, RestartPolicy }));
  }

  /** Kills it. The nameless volumes that its image declared go too, unless they are kept. */
  async remove(id: string, { keepVolumes = false } = {}): Promise<void> {
    const how = { force: true, v: !keepVolumes };
    await this.change(id, (it, options) => it.remove({ ...options, ...how }), NOT_FOUND, CONFLICT);
  }

  /** True once the engine lists no container of that resource, or its host is lost. */
  async removeAllOf(ownerId: string): Promise<boolean> {
    if (await this.engine.isLost()) return true;
    const found = await this.list(ownerId);
    for (const { id } of found) await this.remove(id);
    return found.length === 0 || (await this.list(ownerId)).length === 0;
  }

  private async change(
    id: string,
    act: (container: Docker.Container, options: object) => Promise<unknown>,
    ...harmless: number[]
  ): Promise<void> {
    await this.engine
      .change((docker, options) => act(docker.getContainer(id), options))
      .catch(unless(...harmless));
  }
}
