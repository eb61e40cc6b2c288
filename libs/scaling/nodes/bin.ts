import type { Kind, Piece, UsageCounter } from './kinds.js';
import { suits } from './matching.js';
import { HOSTNAME_LABEL } from './scene.js';
import type { NodeShape, Resources } from './scene.js';

/** A node, real or planned, and the work that it has in a plan. */
export class Bin implements Resources {
  /** What is free. */
  milliCpus: number;
  memoryBytes: number;
  slots: number;
  readonly pieces: Piece[] = [];
  private readonly shape: NodeShape;

  constructor(
    readonly name: string,
    { allocatable, labels, taints }: NodeShape,
  ) {
    this.shape = { allocatable, taints, labels: { [HOSTNAME_LABEL]: name, ...labels } };
    this.milliCpus = allocatable.milliCpus;
    this.memoryBytes = allocatable.memoryBytes;
    this.slots = allocatable.slots;
  }

  hasRoom({ milliCpus, memoryBytes, slots }: Resources): boolean {
    return milliCpus <= this.milliCpus && memoryBytes <= this.memoryBytes && slots <= this.slots;
  }

  accepts(kind: Kind): boolean {
    const { demands } = kind;
    return this.hasRoom(demands.requests) && this.isAmiable(kind) && suits(demands, this.shape);
  }

  put(piece: Piece): void {
    this.pieces.push(piece);
    this.count(piece.kind, 1);
  }

  take(piece: Piece): void {
    this.pieces.splice(this.pieces.lastIndexOf(piece), 1);
    this.count(piece.kind, -1);
  }

  /** Gives what it had. */
  empty(): Piece[] {
    const pieces = this.pieces.splice(0);
    for (const { kind } of pieces) this.count(kind, -1);
    return pieces;
  }

  private isAmiable({ limits, needs, marks }: Kind): boolean {
    for (const { tally, below } of limits) if ((this.seen(tally) ?? 0) >= below) return false;
    if (needs.length === 0 || needs.every((tally) => this.seen(tally))) return true;
    // The first of some work that wants to be near itself has to start somewhere.
    return needs.every((it) => it.total === 0 && marks.includes(it) && this.seen(it) === 0);
  }

  /** Undefined if it lacks the tally's label. */
  private seen({ counts, topologyKey }: UsageCounter): number | undefined {
    const domain = this.shape.labels[topologyKey];
    return domain === undefined ? undefined : (counts.get(domain) ?? 0);
  }

  private count({ demands: { requests }, marks }: Kind, change: 1 | -1): void {
    this.milliCpus -= change * requests.milliCpus;
    this.memoryBytes -= change * requests.memoryBytes;
    this.slots -= change * requests.slots;
    for (const tally of marks) {
      const domain = this.shape.labels[tally.topologyKey];
      if (domain === undefined) continue;
      tally.counts.set(domain, (tally.counts.get(domain) ?? 0) + change);
      tally.total += change;
    }
  }
}
