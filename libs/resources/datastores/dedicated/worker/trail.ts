import type { LagSample } from '../../replica-set.entity.js';

const MAX_SAMPLES = 32;

/**
 * The lagSamples is where the primary's log was seen to end, and when. Lag is read from it, and not
 * from the time of a replica's last transaction, so that an idle primary does not look like lag.
 */
export function extend(lagSamples: LagSample[], position: number, nowMs: number): LagSample[] {
  const last = lagSamples.at(-1);
  return last?.position === position
    ? [...lagSamples.slice(0, -1), { ...last, lastMs: nowMs }]
    : [
        ...lagSamples.filter((it) => it.position < position),
        { position, firstMs: nowMs, lastMs: nowMs },
      ];
}

/** Keeps what the slowest replica still lacks and the sample before that, thinned in the middle. */
export function prune(lagSamples: LagSample[], slowest: number): LagSample[] {
  const kept = lagSamples.slice(
    Math.max(
      0,
      lagSamples.findLastIndex((it) => it.position <= slowest),
    ),
  );
  return kept.length > MAX_SAMPLES ? kept.filter((_, n) => n !== MAX_SAMPLES / 2) : kept;
}

/** How long ago the oldest write was seen that a replica at `position` lacks. */
export function lagMsOf(lagSamples: LagSample[], position: number, nowMs: number): number {
  const lacking = lagSamples.find((it) => it.position > position);
  return lacking ? nowMs - lacking.firstMs : 0;
}

/** The longest span of writes that a replica at `position` may lack, of a primary that is lost. */
export function lossMsOf(lagSamples: LagSample[], position: number, lostAtMs: number): number {
  const held = lagSamples.findLast((it) => it.position <= position);
  const last = lagSamples.at(-1);
  if (!held || !last) return Infinity;
  const unwatchedMs = Math.max(0, lostAtMs - last.lastMs);
  return unwatchedMs + (held === last ? 0 : last.firstMs - held.lastMs);
}
