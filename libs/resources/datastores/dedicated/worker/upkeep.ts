import { Injectable } from '@nestjs/common';
import {
  Containers,
  DatabaseServers,
  digestOf,
  DiskFault,
  Engine,
  ImageUnavailable,
  nameOf,
  volumeOf,
} from '#drivers';
import type { ContainerState, Reading, ServerPlan } from '#drivers';
import { BYTES_PER_MB, currentContext, pause, Pending, SECOND_MS } from '#platform';
import { isFilled, ManagedVolumes, needsRelease, VolumeOpener } from '#resources/volumes';
import type { Volume } from '#resources/volumes';
import type { Datastore } from '../../datastore.entity.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { MemberServers } from './member-servers.js';
import { Places } from './places.js';
import { at } from './scene.js';
import type { Scene } from './scene.js';

/** A run waits this long for a server to start. It is brief, since a primary may fail meanwhile. */
const PATIENCE_SECONDS = { primary: 3, replica: 1 };
const NEW_VOLUME = { patienceMs: 2 * SECOND_MS, pollMs: 20 };

export interface Serving {
  is: 'serving';
  containerId: string;
  reading: Reading;
  /** Its plan has just been put in force, so its logins are to be tried. */
  isChanged: boolean;
}

/** `refused`: the engine will not run with its plan. `faulty`: the cause lies elsewhere. */
export type Finding = Serving | { is: 'waiting' | 'refused' | 'faulty'; reason: string };

const waiting = (reason: string): Finding => ({ is: 'waiting', reason });

/** Brings one member's server to its plan. What that means for the set is decided elsewhere. */
@Injectable()
export class Upkeep {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly servers: DatabaseServers,
    private readonly members: MemberServers,
    private readonly volumes: ManagedVolumes,
    private readonly opener: VolumeOpener,
    private readonly places: Places,
    private readonly replicaSets: ReplicaSetStore,
  ) {}

  tend(scene: Scene, datastore: Datastore, plan: ServerPlan): Promise<Finding> {
    return at(datastore, () => this.converge(scene, datastore, plan));
  }

  private async converge(scene: Scene, datastore: Datastore, plan: ServerPlan): Promise<Finding> {
    const volume = await this.volumeOf(datastore);
    if (!volume || !isFilled(volume)) {
      const reason = volume?.statusReason ?? 'Its volume is being made.';
      return { is: volume?.hasFailed === false ? 'waiting' : 'faulty', reason };
    }
    const { madeSizeGb: madeStorageGb, isEncrypted } = volume;
    await this.replicaSets.record(scene.run, datastore, { madeStorageGb, isEncrypted });
    if (datastore === scene.primary) {
      await this.replicaSets.note(scene.run, scene.set, { usedBytes: volume.usedBytes });
    }
    if (needsRelease(volume)) {
      await this.members.stop(scene, datastore);
      return waiting('It is stopped while its encrypted volume grows.');
    }
    if (madeStorageGb !== volume.sizeGb && !volume.hasFailed) {
      scene.waits.push('Its volume is being grown.');
    }
    return this.provide(scene, datastore, plan, volume).catch((error: unknown) => {
      if (error instanceof Pending) return waiting(error.message);
      if (!(error instanceof DiskFault || error instanceof ImageUnavailable)) throw error;
      return { is: 'faulty', reason: error.message };
    });
  }

  private async volumeOf(datastore: Datastore): Promise<Volume | null> {
    // A new disk takes less time than the ledger needs to come back to delayed work.
    const endsAtMs = performance.now() + (datastore.unwellSince ? 0 : NEW_VOLUME.patienceMs);
    for (;;) {
      const volume = await this.volumes.heldBy(datastore.id);
      const isBeingMade = volume?.madeSizeGb === null && !volume.statusReason;
      if (!isBeingMade || performance.now() >= endsAtMs) return volume;
      await pause(NEW_VOLUME.pollMs, currentContext().signal);
    }
  }

  private async provide(scene: Scene, datastore: Datastore, plan: ServerPlan, volume: Volume) {
    const container = await this.members.find(datastore);
    const found = this.members.isUp(scene, datastore, container)
      ? await this.keep(scene, datastore, plan, container)
      : await this.clear(scene, datastore, container);
    if (found !== 'absent' && found !== 'restart') return found;

    if (found === 'restart') await this.members.stop(scene, datastore);
    // A disk that has just been made, or run on, is known to be mounted and to be the right one.
    const isNew =
      datastore.status === 'CREATING' && !datastore.unwellSince && scene.run.failures === 0;
    if (found === 'absent' && (!isNew || volume.isEncrypted)) {
      await this.opener.open(volume, scene.run);
    }
    return this.launch(scene, datastore, plan, volume);
  }

  private async clear({ run }: Scene, datastore: Datastore, container?: ContainerState) {
    const cannotStart = container?.phase === 'restarting' && !datastore.isExpectedUp;
    const refusal = cannotStart && (await this.refusalOf(container));
    await this.replicaSets.record(run, datastore, { isExpectedUp: false });
    if (container) await this.containers.remove(container.id);
    return refusal || 'absent';
  }

  private async launch(scene: Scene, datastore: Datastore, plan: ServerPlan, { id }: Volume) {
    const place = this.places.ofMember(scene, datastore, 'server');
    const given = { ...place, volume: nameOf(volumeOf(id)), limits: await this.limitsOf(scene) };
    const containerId = await this.servers.create(plan, given);
    if (!containerId) return waiting('Its container is being made.');
    await this.servers.configure(containerId, plan);
    if (!(await this.places.start(scene, place, containerId))) return waiting('Its port was busy.');
    const found = await this.settle(containerId, plan);
    return found === 'restart' ? waiting('It is starting.') : found;
  }

  private async keep(
    scene: Scene,
    datastore: Datastore,
    plan: ServerPlan,
    container: ContainerState,
  ) {
    const { id } = container;
    const report = await this.servers.probe(id);
    const { reading } = report;
    if (!reading && container.restarts > 0 && !datastore.isExpectedUp) {
      const refusal = await this.refusalOf(container);
      await this.containers.remove(id);
      return refusal;
    }
    const digest = digestOf(plan);
    if (reading && report.appliedDigest === digest && report.digest === digest) {
      return { is: 'serving', containerId: id, reading, isChanged: false } as const;
    }
    if (!reading && datastore.isExpectedUp)
      return waiting(`Its server is not answering. ${report.complaint}`);

    const limits = await this.limitsOf(scene);
    // A lower limit waits for the next container, since it could kill this one.
    if (limits.memoryBytes > container.limits.memoryBytes) {
      await this.containers.setLimits(id, limits);
    }
    if (report.digest !== digest) await this.servers.configure(id, plan);
    return this.settle(id, plan);
  }

  private async settle(containerId: string, plan: ServerPlan): Promise<Finding | 'restart'> {
    const report = await this.servers.settle(containerId, PATIENCE_SECONDS[plan.role]);
    const { verdict, reading, complaint } = report;
    if (verdict === 'restart') return verdict;
    if (verdict === 'rejected') return { is: 'refused', reason: complaint };
    if (reading) return { is: 'serving', containerId, reading, isChanged: true };
    return waiting(
      `${plan.source ? 'It is joining its primary.' : 'It is starting.'} ${complaint}`,
    );
  }

  private async refusalOf({ id, exit }: ContainerState): Promise<Finding> {
    const reason = exit.outOfMemory ? 'It ran out of memory.' : await this.servers.lastWords(id);
    return { is: 'refused', reason };
  }

  private async limitsOf({ set }: Scene) {
    const cpus = Math.min(set.cpus, await this.engine.cpus());
    return { cpus, memoryBytes: set.memoryMb * BYTES_PER_MB };
  }
}
