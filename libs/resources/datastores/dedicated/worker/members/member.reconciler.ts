import { Injectable } from '@nestjs/common';
import {
  Containers,
  DatabaseServers,
  digestOf,
  DiskFault,
  Engine,
  hasApplied,
  ImageUnavailable,
  nameOf,
  volumeOf,
} from '#drivers';
import type { ContainerState, ServerPlan, ServerStatus } from '#drivers';
import { BYTES_PER_MB, Pending } from '#platform';
import { isFilled, needsRelease, Volume } from '#resources/volumes';
import { Datastore } from '../../../datastore.entity.js';
import { ReplicaSetStore } from '../../../worker/replica-set.store.js';
import { EndpointAddresses } from '../endpoints/endpoint-addresses.js';
import { onHostOf } from '../set-context.js';
import type { SetContext, Unfinished } from '../set-context.js';
import { MemberServers } from './member-servers.js';
import { MemberDisks } from './member-disks.js';
import { EndpointSandboxes } from '../endpoints/endpoint-sandboxes.js';

/** A run waits this long for a server to start. It is brief, since a primary may fail meanwhile. */
const START_WAIT_SECONDS = { primary: 3, replica: 1 };

export interface Serving {
  is: 'serving';
  containerId: string;
  reading: ServerStatus;
  /** The server's plan has just been applied, so its logins must be tried. */
  isChanged: boolean;
}

/** `refused`: the server will not run with its plan. `faulty`: the cause is its disk or its image. */
export interface NotServing {
  is: 'waiting' | 'refused' | 'faulty';
  reason: string;
}

type ServerState = Serving | NotServing;

const waiting = (reason: string): NotServing => ({ is: 'waiting', reason });

/** Brings one member's server to its plan. What its state means for the set is decided elsewhere. */
@Injectable()
export class MemberReconciler {
  constructor(
    private readonly engine: Engine,
    private readonly containers: Containers,
    private readonly servers: DatabaseServers,
    private readonly members: MemberServers,
    private readonly disks: MemberDisks,
    private readonly sandboxes: EndpointSandboxes,
    private readonly addresses: EndpointAddresses,
    private readonly replicaSets: ReplicaSetStore,
  ) {}

  /** `unfinished` is what goes on beside the server, whatever its state. */
  reconcile(context: SetContext, member: Datastore, plan: ServerPlan) {
    return onHostOf(member, async (): Promise<ServerState & { unfinished: Unfinished }> => {
      const volume = await this.disks.volumeOf(member);
      if (!volume || !isFilled(volume)) {
        const is = volume && !volume.hasFailed ? 'waiting' : 'faulty';
        return { is, reason: volume?.statusReason ?? 'Its volume is being made.', unfinished: [] };
      }
      await this.disks.recordVolume(context, member, volume);
      const isGrowing = volume.madeSizeGb !== volume.sizeGb && !volume.hasFailed;
      const state = await this.converge(context, member, plan, volume).catch(asServerState);
      return { ...state, unfinished: isGrowing ? ['Its volume is being grown.'] : [] };
    });
  }

  private async converge(context: SetContext, member: Datastore, plan: ServerPlan, volume: Volume) {
    if (needsRelease(volume)) {
      await this.members.stop(context, member);
      return waiting('It is stopped while its encrypted volume grows.');
    }
    const container = await this.members.find(member);
    if (this.members.isUp(context, member, container)) {
      const endpoint = this.addresses.ofMember(context, member, 'server');
      const mayStay = await this.sandboxes.update(context, endpoint, container);
      const state = mayStay ? await this.update(context, member, plan, container) : 'restart';
      if (state !== 'restart') return state;
      await this.servers.prepareRestart(container.id, plan);
      await this.members.stop(context, member);
      return this.launch(context, member, plan, volume);
    }

    const refusal = await this.removeStopped(context, member, container);
    if (refusal) return refusal;
    await this.disks.open(context, member, volume);
    return this.launch(context, member, plan, volume);
  }

  /** Resolves to a refusal if the container has been failing to start. */
  private async removeStopped({ run }: SetContext, member: Datastore, container?: ContainerState) {
    const cannotStart = container?.phase === 'restarting' && !member.isExpectedUp;
    const refusal = cannotStart ? await this.refusalOf(container) : undefined;
    await this.replicaSets.updateMember(run, member, { isExpectedUp: false });
    if (container) await this.containers.remove(container.id);
    return refusal;
  }

  private async launch(context: SetContext, member: Datastore, plan: ServerPlan, { id }: Volume) {
    const endpoint = this.addresses.ofMember(context, member, 'server');
    const place = await this.sandboxes.prepare(context, endpoint);
    if (!place) return waiting('Its security groups are being loaded.');
    const spec = {
      ...place,
      volume: nameOf(volumeOf(id)),
      limits: await this.limitsOf(context, member),
    };
    const containerId = await this.servers.create(plan, spec);
    if (!containerId) return waiting('Its container is being made.');
    await this.servers.configure(containerId, plan);
    if (!(await this.addresses.start(context, endpoint, containerId)))
      return waiting('Its port was busy.');
    const state = await this.apply(context, member, plan, containerId);
    return state === 'restart' ? waiting('It is starting.') : state;
  }

  /** For a container that runs. */
  private async update(
    context: SetContext,
    member: Datastore,
    plan: ServerPlan,
    container: ContainerState,
  ): Promise<ServerState | 'restart'> {
    const { id } = container;
    const report = await this.servers.probe(id);
    const { reading } = report;
    await this.disks.recordFreeSpace(context, member, report);
    if (reading && hasApplied(report, plan)) {
      return { is: 'serving', containerId: id, reading, isChanged: false };
    }
    if (!reading && member.isExpectedUp)
      return waiting(`Its server is not answering. ${report.errorOutput}`);
    if (!reading && container.restarts > 0) {
      const refusal = await this.refusalOf(container);
      await this.containers.remove(id);
      return refusal;
    }

    const limits = await this.limitsOf(context, member);
    // A lower limit waits for the next container, since it could kill this one.
    if (limits.memoryBytes > container.limits.memoryBytes)
      await this.containers.setLimits(id, limits);
    if (report.digest !== digestOf(plan)) await this.servers.configure(id, plan);
    return this.apply(context, member, plan, id);
  }

  private async apply(
    context: SetContext,
    member: Datastore,
    plan: ServerPlan,
    containerId: string,
  ): Promise<ServerState | 'restart'> {
    const report = await this.servers.applyPlan(containerId, START_WAIT_SECONDS[plan.role]);
    const { notAppliedReason, reading, errorOutput } = report;
    await this.disks.recordFreeSpace(context, member, report);
    if (notAppliedReason === 'restart') return notAppliedReason;
    if (notAppliedReason === 'rejected') return { is: 'refused', reason: errorOutput };
    if (reading) return { is: 'serving', containerId, reading, isChanged: true };
    return waiting(
      `${plan.source ? 'It is joining its primary.' : 'It is starting.'} ${errorOutput}`,
    );
  }

  private async refusalOf({ id, exit }: ContainerState): Promise<NotServing> {
    const reason = exit.outOfMemory ? 'It ran out of memory.' : await this.servers.exitReasonOf(id);
    return { is: 'refused', reason };
  }

  private async limitsOf({ set }: SetContext, { formerSize }: Datastore) {
    const { cpus, memoryMb } = formerSize ?? set;
    return { cpus: Math.min(cpus, await this.engine.cpus()), memoryBytes: memoryMb * BYTES_PER_MB };
  }
}

function asServerState(error: unknown): NotServing {
  if (error instanceof Pending) return waiting(error.message);
  if (error instanceof DiskFault || error instanceof ImageUnavailable) {
    return { is: 'faulty', reason: error.message };
  }
  throw error;
}
