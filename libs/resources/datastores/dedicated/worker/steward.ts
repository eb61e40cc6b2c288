import { Injectable } from '@nestjs/common';
import { databaseNow, SECOND_MS } from '#platform';
import { again, blocked, done } from '#reconcile';
import type { Outcome, Run } from '#reconcile';
import { KnownHosts, ROOM_LOOK_MS } from '#resources/hosts';
import { Addresses, waitingForVpc } from '#resources/vpcs';
import { Credentials } from '../../credentials.js';
import { Datastore, hasCurrentData } from '../../datastore.entity.js';
import type { ReplicaSetRows } from '../../worker/backend.js';
import { ReplicaSetStore } from '../../worker/replica-set.store.js';
import { Entrances, isPoolerCurrent } from './entrances.js';
import { Handovers } from './handovers.js';
import { Inquest } from './inquest.js';
import { MemberServers } from './member-servers.js';
import { Plans } from './plans.js';
import { Primaries } from './primaries.js';
import { Relocations } from './relocations.js';
import { Removals } from './removals.js';
import { Replicas } from './replicas.js';
import { hostOf, replicasOf } from './scene.js';
import type { Scene } from './scene.js';
import { RETRY_FAILED_MS, Standings, unwellMsOf } from './standings.js';

/** Replicas are looked at often enough to know, when a primary is lost, how far behind they are. */
const RECHECK_MS = { replicated: 2 * SECOND_MS, alone: 30 * SECOND_MS };
/** What has been amiss for long is asked after less often. */
const WAIT = { eagerMs: 50, eagerForMs: 5 * SECOND_MS, patientMs: SECOND_MS };
const SOON_MS = 100;
const AWAY_LOOK_MS = SECOND_MS;

/** One run on a dedicated replica set, from top to bottom. */
@Injectable()
export class Steward {
  constructor(
    private readonly replicaSets: ReplicaSetStore,
    private readonly credentials: Credentials,
    private readonly addresses: Addresses,
    private readonly plans: Plans,
    private readonly servers: MemberServers,
    private readonly entrances: Entrances,
    private readonly primaries: Primaries,
    private readonly replicas: Replicas,
    private readonly handovers: Handovers,
    private readonly standings: Standings,
    private readonly removals: Removals,
    private readonly relocations: Relocations,
    private readonly inquest: Inquest,
    private readonly hosts: KnownHosts,
  ) {}

  async reconcile(group: ReplicaSetRows, run: Run): Promise<Outcome> {
    const { set, primary } = group;
    if (!primary) return again(SOON_MS, 'The replica that it is promoted from is catching up.');
    if (group.members.every(({ isDeleted }) => isDeleted)) {
      return this.removals.dissolve(run, group);
    }
    const scene = await this.sceneOf(group, primary, run);
    if (scene.departing.length > 0) await this.replicaSets.note(run, set, { isCovered: false });
    const outcome = await this.tend(scene);
    if (outcome) return outcome;
    await this.removeDeparting(scene);
    return outcomeOf(scene);
  }

  private async sceneOf(
    { set, members }: ReplicaSetRows,
    primary: Datastore,
    run: Run,
  ): Promise<Scene> {
    const scene: Scene = {
      run,
      set,
      primary,
      startedMs: databaseNow().getTime(),
      waits: [],
      departing: members.filter((datastore) => datastore.isDeleted && datastore !== primary),
      members: members.filter(({ isDeleted }) => !isDeleted),
      logins: await this.credentials.open(set),
      network: await this.addresses.networkOf(set.vpcId ?? ''),
      hosts: new Map(),
    };
    for (const hostId of new Set([set, ...members].map((it) => it.hostId))) {
      scene.hosts.set(hostId, await this.hosts.availabilityOf(hostId ?? ''));
    }
    return scene;
  }

  private async tend(scene: Scene): Promise<Outcome | undefined> {
    const { set, primary, network } = scene;
    if (await this.relocations.findRoom(scene)) return again(0, 'It has been given a host.');
    if (primary.awaitsRoom) return blocked(ROOM_LOOK_MS, primary.statusReason ?? '');
    if (set.isInDoubt) return this.inquire(scene);
    if (set.origin) return this.awaitOrigin(scene, set.origin.failure);
    if (set.isStopped || primary.isDeleted) return this.stop(scene);
    if (network.status !== 'active') {
      return blocked(SOON_MS, waitingForVpc(network));
    }
    if (set.handover) return this.handovers.carryOn(scene, set.handover);
    if (hostOf(scene, primary).isAway) return this.missPrimary(scene);
    if (await this.relocations.moveFront(scene)) return again(0, 'Its front is being moved.');
    if (hostOf(scene, set).isAway) return this.missFront(scene);
    return this.serve(scene);
  }

  private async serve(scene: Scene): Promise<Outcome | undefined> {
    const serving = await this.primaries.tend(scene);
    if (serving === 'lost') return this.handovers.begin(scene);
    const areLoginsTaken = serving ? await this.replicas.tend(scene, serving) : false;
    if (!serving) await this.replicas.excuse(scene);
    await this.replicas.releaseLeavers(scene);
    await this.provideExporters(scene);

    const mayRotate = areLoginsTaken && isPoolerCurrent(scene);
    if (mayRotate && (await this.replicaSets.rotate(scene.run, scene, scene.logins))) {
      return again(0, 'Its password is being changed.');
    }
    return serving && this.relocate(scene);
  }

  private async provideExporters(scene: Scene): Promise<void> {
    const running = scene.members.filter(
      (it) => it.status === 'RUNNING' && !hostOf(scene, it).isAway,
    );
    for (const datastore of running) {
      const wait = await this.entrances.measure(scene, datastore, this.plans.of(scene, datastore));
      if (wait) scene.waits.push(wait);
    }
  }

  /** Away from hosts that are being drained, or are lost. */
  private async relocate(scene: Scene): Promise<Outcome | undefined> {
    const heir = this.relocations.heirOfDrained(scene);
    if (heir) return this.handovers.begin(scene, heir);
    const isMoving = await this.relocations.moveReplica(scene);
    return isMoving ? again(0, 'A replica is being moved.') : undefined;
  }

  private async removeDeparting(scene: Scene): Promise<void> {
    for (const datastore of scene.departing) {
      const { isAway, isLost } = hostOf(scene, datastore);
      const isGone =
        (!isAway || isLost) && (await this.removals.removeReplica(scene.run, datastore));
      if (!isGone) scene.waits.push('A replica is being deleted.');
    }
  }

  private async missFront(scene: Scene): Promise<Outcome> {
    const { primary } = scene;
    // Being asked tells it that it has not been given up.
    await this.servers.ask(primary);
    await this.standings.absent(scene, primary, 'The host of its front is not answering.');
    return blocked(AWAY_LOOK_MS, primary.statusReason ?? '');
  }

  /** While its host is only silent it may be serving, and nothing is changed. */
  private async missPrimary(scene: Scene): Promise<Outcome> {
    const { run, set, primary } = scene;
    const { isLost, silentSince = databaseNow() } = hostOf(scene, primary);
    const hasHeir = replicasOf(scene).some((it) => hasCurrentData(it) && !hostOf(scene, it).isAway);
    await this.replicaSets.note(run, set, { silentSince: set.silentSince ?? silentSince });
    const mayFailOver = isLost === true && hasHeir && primary.isExpectedUp;
    const obstacle = mayFailOver ? await this.handovers.obstacleOf(scene) : undefined;
    if (mayFailOver && !obstacle) return this.handovers.begin(scene);
    await this.standings.absent(scene, primary, obstacle && `Its host is lost. ${obstacle}`);
    await this.replicas.excuse(scene);
    await this.replicas.releaseLeavers(scene);
    return isLost ? done(AWAY_LOOK_MS) : blocked(AWAY_LOOK_MS, primary.statusReason ?? '');
  }

  private async inquire(scene: Scene): Promise<Outcome> {
    const doubt = await this.inquest.hold(scene);
    if (!doubt) return again(0, 'Its servers have been asked which of them leads.');
    await this.replicas.releaseLeavers(scene);
    await this.standings.waiting(scene, scene.primary, doubt);
    return again(RECHECK_MS.replicated, doubt);
  }

  private async awaitOrigin(scene: Scene, failure?: string): Promise<Outcome> {
    if (!failure) return blocked(SECOND_MS, 'It is being restored.');
    if (scene.primary.status !== 'FAILED')
      await this.standings.failed(scene, scene.primary, failure);
    return done();
  }

  /** The primary goes before its replicas, so that they get the end of its log. */
  private async stop(scene: Scene): Promise<undefined> {
    await this.replicas.excuse(scene);
    await this.replicas.releaseLeavers(scene);
    await this.entrances.closeAll(scene);
    const stores = [scene.primary, ...replicasOf(scene)];
    for (const datastore of stores) await this.servers.stop(scene, datastore);
    for (const datastore of stores.reverse()) await this.standings.stopped(scene, datastore);
  }
}

function outcomeOf({ set, members, hosts, startedMs, waits: [wait] }: Scene): Outcome {
  if (wait) {
    const isLong =
      members.some((datastore) => unwellMsOf(datastore) > WAIT.eagerForMs) ||
      [...hosts.values()].some(({ isAway, isLost }) => isAway && !isLost);
    const afterMs = isLong ? WAIT.patientMs : WAIT.eagerMs;
    // A member that is not running has a deadline of its own, which allows for its size.
    const isForMember = members.some(({ status }) => status !== 'RUNNING' && status !== 'STOPPED');
    return isForMember ? blocked(afterMs, wait) : again(afterMs, wait);
  }
  if (set.isStopped) return done();
  if (members.length > 1) {
    // Counted from this run's start, or on a slow host the samples would be too far apart to trust.
    const leftMs = startedMs + RECHECK_MS.replicated - databaseNow().getTime();
    return done(Math.max(leftMs, SOON_MS));
  }
  return done(members[0]?.status === 'FAILED' ? RETRY_FAILED_MS : RECHECK_MS.alone);
}
