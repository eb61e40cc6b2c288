import type { LagSample } from '../../../replica-set.entity.js';

// Lag is read from samples of where the primary's log ended, and when. The time of a replica's last
// transaction would not do, since an idle primary would then look like lag.

const MAX_SAMPLES = 32;

export function addSample(samples: LagSample[], position: number, nowMs: number): LagSample[] {
  const last = samples.at(-1);
  if (last?.position === position) return [...samples.slice(0, -1), { ...last, lastMs: nowMs }];
  const earlier = samples.filter((sample) => sample.position < position);
  return [...earlier, { position, firstMs: nowMs, lastMs: nowMs }];
}

/** Keeps what the slowest replica still lacks, and the sample before that. Too many are thinned out. */
export function pruneSamples(samples: LagSample[], slowest: number): LagSample[] {
  const lastApplied = samples.findLastIndex(({ position }) => position <= slowest);
  const kept = samples.slice(Math.max(0, lastApplied));
  return kept.length > MAX_SAMPLES ? kept.toSpliced(MAX_SAMPLES / 2, 1) : kept;
}

/** How long ago the oldest write was seen that a replica at `position` lacks. */
export function lagMsOf(samples: LagSample[], position: number, nowMs: number): number {
  const lacking = samples.find((sample) => sample.position > position);
  return lacking ? nowMs - lacking.firstMs : 0;
}

/** The longest span of a lost primary's writes that a replica at `position` may lack. */
export function lossMsOf(samples: LagSample[], position: number, lostAtMs: number): number {
  const received = samples.findLast((sample) => sample.position <= position);
  const last = samples.at(-1);
  if (!received || !last) return Infinity;
  const unwatchedMs = Math.max(0, lostAtMs - last.lastMs);
  return unwatchedMs + (received === last ? 0 : last.firstMs - received.lastMs);
}
