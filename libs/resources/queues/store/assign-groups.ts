/** What one receiver asks for. */
export interface ReceiveOptions {
  maxMessages: number;
  /** By default, the queue's visibility timeout. */
  visibilitySeconds?: number;
  /** The address of the instance that receives, if the receiver is an instance. */
  receiverAddress?: string;
}

/** One of the first messages of a FIFO group. */
export interface Candidate {
  seq: number;
  groupId: string;
  isVisible: boolean;
  /** The message is past its retention, or has had its last receive. */
  isUndeliverable: boolean;
}

export interface Assignment {
  /** `receiver` is an index into the receivers. */
  assigned: { seq: number; receiver: number }[];
  undeliverable: number[];
}

/**
 * Shares the first messages of FIFO groups among receivers. A group goes to one receiver only, from
 * its start and without a gap. Each receiver is filled before the next gets any.
 */
export function assignGroups(candidates: Candidate[], receivers: ReceiveOptions[]): Assignment {
  const groups = new Map<string, Candidate[]>();
  for (const candidate of candidates) {
    groups.set(candidate.groupId, [...(groups.get(candidate.groupId) ?? []), candidate]);
  }

  const result: Assignment = { assigned: [], undeliverable: [] };
  let receiver = 0;
  let capacity = receivers[receiver]?.maxMessages ?? 0;
  for (const group of groups.values()) {
    group.sort((a, b) => a.seq - b.seq);
    result.undeliverable.push(...leadingSeqs(group, ({ isUndeliverable }) => isUndeliverable));
    const seqs = leadingSeqs(group, isDeliverable).slice(0, capacity);
    result.assigned.push(...seqs.map((seq) => ({ seq, receiver })));
    capacity -= seqs.length;
    if (capacity === 0) capacity = receivers[++receiver]?.maxMessages ?? 0;
  }
  return result;
}

const isDeliverable = ({ isVisible, isUndeliverable }: Candidate) => isVisible && !isUndeliverable;

/** The group's messages up to the first that does not match. */
function leadingSeqs(group: Candidate[], matches: (candidate: Candidate) => boolean): number[] {
  const end = group.findIndex((candidate) => !matches(candidate));
  return group.slice(0, end < 0 ? undefined : end).map(({ seq }) => seq);
}
