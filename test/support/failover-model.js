// A replica set in memory. It carries out the steps of `nextFailoverStep` as the executor does, and
// suffers faults between any two of them.
import { nextFailoverStep } from '#dist/libs/resources/datastores/dedicated/worker/failover/next-step.js';

/** A primary that is cut off stops itself after the first. It counts as fenced after the second. */
const ISOLATION_MS = 10_000;
const SELF_FENCING_MS = 14_000;
const STEP_MS = 500;

const newMember = (name, isWritable) => ({
  datastore: {
    id: name,
    name,
    dataGeneration: 1,
    servedDataGeneration: 1,
    isStreaming: !isWritable,
  },
  hasContainer: true,
  isRunning: true,
  isWritable,
  /** The role that its container starts with, if the engine restarts it. */
  startsWritable: isWritable,
  position: 0,
  hasVolatileLog: false,
  host: 'up',
});

export class FailoverModel {
  nowMs = 0;
  /** The stored `PrimaryChange`. */
  change = null;
  phasesSeen = new Set();
  /** Writes that a switchover, or a failover of a synchronous set, has lost. */
  lostWrites = 0;

  constructor(replicas, isSynchronous, decide = nextFailoverStep) {
    this.decide = decide;
    this.isSynchronous = isSynchronous;
    this.members = [newMember('m0', true)];
    for (let n = 1; n <= replicas; n++) this.members.push(newMember(`m${n}`, false));
    [this.primary] = this.members;
    this.acknowledged = 0;
  }

  get replicas() {
    return this.members.filter((member) => member !== this.primary);
  }

  get writers() {
    return this.members.filter(({ isRunning, isWritable }) => isRunning && isWritable);
  }

  /** What can happen to the set. Each takes the member that it happens to. */
  events = {
    write: (witness) => {
      const [writer] = this.writers;
      if (!writer) return;
      const isReceived = witness !== writer && this.#canStream(witness, writer);
      if (this.isSynchronous && !isReceived) return;
      this.acknowledged = ++writer.position;
      if (isReceived) witness.position = writer.position;
    },
    crash: (member) => Object.assign(member, { isRunning: false }),
    restart: (member) => {
      if (member.isRunning || !member.hasContainer || this.#isIsolated(member)) return;
      Object.assign(member, { isRunning: true, isWritable: member.startsWritable });
    },
    backlog: (member) => Object.assign(member, { hasVolatileLog: true }),
    silence: (member) => member.host === 'up' && Object.assign(member, { host: 'silent' }),
    loseHost: (member) => {
      if (member.host !== 'lost') Object.assign(member, { host: 'lost', lostAtMs: this.nowMs });
    },
    returnHost: (member) => {
      // A lost host is cleared of database containers before it is let back.
      if (member.host === 'lost') Object.assign(member, { hasContainer: false, isRunning: false });
      member.host = 'up';
    },
    pause: () => this.#pass(8000),
    failover: () => this.#begin({ cause: 'failover' }),
    switchover: (member) =>
      member !== this.primary &&
      this.#begin({ cause: 'switchover', targetId: member.datastore.id }),
    step: () => this.step(),
  };

  /** One turn of the worker, which keeps nothing from the last: any turn may be on another worker. */
  step() {
    if (this.change) {
      this.phasesSeen.add(this.change.phase);
      this.#execute(this.decide(this.change, this.#observe()));
    } else this.#serve();
    this.#pass(STEP_MS);
  }

  #begin(change) {
    if (this.change?.phase === 'fencing' || this.change?.phase === 'electing') return;
    this.change = { ...change, phase: 'fencing', sinceMs: this.nowMs };
  }

  #observe() {
    const { primary, nowMs } = this;
    const hostOf = ({ host }) => ({ isAway: host !== 'up', isLost: host === 'lost' });
    const answers = (member) => member.host === 'up' && member.isRunning;
    const hasData = ({ datastore }) => datastore.dataGeneration === datastore.servedDataGeneration;
    const isFenced =
      primary.host === 'lost'
        ? nowMs - primary.lostAtMs >= SELF_FENCING_MS
        : primary.host === 'up' && !primary.hasContainer;
    const isDemoted = answers(primary) && !primary.startsWritable;
    return {
      nowMs,
      set: {
        isSynchronous: this.isSynchronous,
        syncState: this.isSynchronous ? 'held' : 'off',
        isFailoverLossless: this.replicas.some(
          (it) => hasData(it) && it.position >= this.acknowledged,
        ),
        lagSamples: [{ position: 0, firstMs: nowMs, lastMs: nowMs }],
        primaryMissedAt: new Date(nowMs),
      },
      primary: {
        host: hostOf(primary),
        isFenced,
        finalPosition: isDemoted ? primary.position : undefined,
        isServing: answers(primary) && primary.isWritable,
      },
      replicas: this.replicas.map((member) => ({
        datastore: member.datastore,
        host: hostOf(member),
        reading:
          answers(member) && hasData(member)
            ? {
                received: member.position,
                hasVolatileLog: member.hasVolatileLog,
                isPositionUncertain: false,
              }
            : undefined,
      })),
      unreachablePeer: this.replicas.find(({ host }) => host !== 'up')?.datastore.name,
    };
  }

  #execute(step) {
    const { primary } = this;
    const memberOf = ({ id }) => this.members.find(({ datastore }) => datastore.id === id);
    const steps = {
      wait: () => this.#stream(),
      store: () => (this.change = step.change),
      fence: () =>
        primary.host === 'up' && Object.assign(primary, { hasContainer: false, isRunning: false }),
      demote: () => this.#start(primary, false),
      startReplica: () => this.#start(memberOf(step.replica), false),
      elect: () => this.#elect(memberOf(step.candidate), step),
      abandon: () => (this.change = null),
      promote: () => this.#start(primary, true) && (this.change = step.next),
      reroute: () => (this.change = step.next),
      rejoin: () => this.#serve(),
      finish: () => (this.change = null),
    };
    steps[step.do]();
  }

  #elect(candidate, { diverged, isPrimaryDiverged }) {
    const mustLoseNothing = this.change.cause === 'switchover' || this.isSynchronous;
    if (mustLoseNothing) this.lostWrites += Math.max(0, this.acknowledged - candidate.position);
    this.acknowledged = candidate.position;
    for (const datastore of diverged) datastore.dataGeneration++;
    if (isPrimaryDiverged) this.primary.datastore.dataGeneration++;
    for (const { datastore } of this.members) datastore.isStreaming = false;
    this.primary = candidate;
    this.change = { cause: this.change.cause, phase: 'promoting', sinceMs: this.nowMs };
  }

  /** The everyday work: it gives each server the role that the rows name. */
  #serve() {
    if (!this.#start(this.primary, true)) return;
    for (const replica of this.replicas.filter((it) => this.#start(it, false))) {
      const { datastore } = replica;
      Object.assign(datastore, {
        servedDataGeneration: datastore.dataGeneration,
        isStreaming: true,
      });
      replica.position = this.primary.position;
    }
  }

  #start(member, isWritable) {
    if (member.host !== 'up') return false;
    Object.assign(member, {
      hasContainer: true,
      isRunning: true,
      isWritable,
      startsWritable: isWritable,
    });
    return true;
  }

  #stream() {
    for (const replica of this.replicas.filter((it) => this.#canStream(it, this.primary))) {
      replica.position = this.primary.position;
    }
  }

  #canStream(replica, source) {
    const { dataGeneration, servedDataGeneration } = replica.datastore;
    const isUp = ({ isRunning, host }) => isRunning && host !== 'lost';
    return isUp(replica) && isUp(source) && dataGeneration === servedDataGeneration;
  }

  /** A primary on a lost host runs on while it reaches a peer that is cut off along with it. */
  #isIsolated(member) {
    const hasPeer = this.members.some(
      (other) =>
        other !== member &&
        other.host === 'lost' &&
        other.lostAtMs <= member.lostAtMs + ISOLATION_MS,
    );
    return member.host === 'lost' && this.nowMs - member.lostAtMs >= ISOLATION_MS && !hasPeer;
  }

  #pass(ms) {
    this.nowMs += ms;
    for (const member of this.members) {
      if (member.startsWritable && this.#isIsolated(member)) member.isRunning = false;
    }
  }
}
