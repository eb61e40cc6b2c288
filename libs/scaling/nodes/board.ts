import { Bin } from './bin.js';
import { piecesOf } from './kinds.js';
import type { Kind, Piece } from './kinds.js';
import { suits } from './matching.js';
import type { ClusterScene, GroupFacts, NodeFacts, Resources } from './scene.js';

/** A scene with its work in place, to try things on. */
export class Board {
  readonly nodes: { node: NodeFacts; bin: Bin }[];
  readonly pending: Piece[] = [];
  /** One of each daemon, which a new node would run too. */
  private readonly daemons: Piece[];
  private planned = 0;

  constructor({ nodes, work }: ClusterScene) {
    this.nodes = nodes.map((node) => ({ node, bin: new Bin(node.name, node) }));
    const bins = new Map(this.nodes.map(({ bin }) => [bin.name, bin]));
    const daemons = new Map<Kind, Piece>();
    for (const piece of piecesOf(work)) {
      const { node, isDaemon } = piece.work;
      if (isDaemon) daemons.set(piece.kind, piece);
      if (node !== undefined) bins.get(node)?.put(piece);
      else if (!isDaemon) this.pending.push(piece);
    }
    this.daemons = [...daemons.values()];
  }

  get schedulable(): Bin[] {
    return this.nodes.filter(({ node }) => node.isSchedulable).map(({ bin }) => bin);
  }

  /** Empty it if it is not wanted after all, since its daemons count in their zone. */
  newNode({ shape }: GroupFacts): Bin {
    const bin = new Bin(`planned node ${++this.planned}`, shape);
    for (const daemon of this.daemons) if (suits(daemon.kind.demands, shape)) bin.put(daemon);
    return bin;
  }
}

/** The larger of its shares of CPU and memory. */
export const shareOf = (part: Resources, whole: Resources): number =>
  Math.max(part.milliCpus / whole.milliCpus, part.memoryBytes / whole.memoryBytes);

/** Equal work stays together. What must be near other work comes after it. */
export function largestFirst(pieces: Piece[], whole: Resources): Piece[] {
  const byKind = new Map<Kind, Piece[]>();
  for (const piece of pieces) {
    if (!byKind.get(piece.kind)?.push(piece)) byKind.set(piece.kind, [piece]);
  }
  return [...byKind]
    .map(([{ demands, needs }, same]) => ({
      same,
      needs: needs.length,
      share: shareOf(demands.requests, whole),
    }))
    .sort((a, b) => a.needs - b.needs || b.share - a.share)
    .flatMap(({ same }) => same);
}

/**
 * Puts each piece in the first bin that accepts it, and gives back those that found none.
 * @param open gives a further bin that accepts the kind, if it can.
 */
export function firstFit(pieces: Piece[], bins: Bin[], open?: (kind: Kind) => Bin | undefined) {
  const roomy = [...bins];
  const left: Piece[] = [];
  const least = leastOf(pieces);
  let at = 0;
  let last: Kind | undefined;
  let isHopeless = false;
  for (const piece of pieces) {
    const { kind } = piece;
    // A bin that has refused a kind need not be asked again while that kind lasts.
    if (kind !== last) [at, last, isHopeless] = [0, kind, false];
    while (at < roomy.length && !roomy[at]?.accepts(kind)) at++;
    const bin: Bin | undefined = roomy[at] ?? (isHopeless ? undefined : open?.(kind));
    isHopeless = !bin;
    if (!bin) left.push(piece);
    else {
      bin.put(piece);
      if (bin.hasRoom(least)) roomy[at] = bin;
      else roomy.splice(at, 1);
    }
  }
  return left;
}

function leastOf(pieces: Piece[]): Resources {
  const least = (name: keyof Resources) =>
    pieces.reduce((so, { work }) => Math.min(so, work.demands.requests[name]), Infinity);
  return {
    milliCpus: least('milliCpus'),
    memoryBytes: least('memoryBytes'),
    slots: least('slots'),
  };
}
