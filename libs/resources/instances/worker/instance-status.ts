import type { ContainerState, Exit } from '#drivers';
import { BYTES_PER_MB, MINUTE_MS } from '#platform';
import { CRASH_LOOP_RESTARTS } from '../instance-health.js';
import type { Instance } from '../instance.entity.js';

/** For this long after a restart, a running instance's reason still says why it restarted. */
export const RECENT_RESTART_MS = 5 * MINUTE_MS;
const NOT_FOUND = 127;
const KILLED = 137;
const RECREATED = 'Its container was removed, and has been made anew without its files or logs.';

export interface StatusFacts {
  container: ContainerState;
  /** Why the run before this one ended, if the engine restarted it. */
  lastExit: Exit | null;
  /** Why the readiness check failed. */
  unready?: string;
  upMs: number;
  hasLostFiles: boolean;
  diskStopReason: string | null;
}

function describeExit({ code, outOfMemory }: Exit, { limits }: ContainerState): string {
  const limitMb = Math.round(limits.memoryBytes / BYTES_PER_MB);
  const killed = `ran out of memory (its limit is ${limitMb} MB) and was killed`;
  if (outOfMemory && code === KILLED) return killed;
  if (outOfMemory) return `exited with code ${code}, after one of its processes ${killed}`;
  return `exited with code ${code}${code === NOT_FOUND ? ' (a command was not found)' : ''}`;
}

export const exitReasonOf = (exit: Exit, container: ContainerState): string =>
  `It ${describeExit(exit, container)}.`;

/** The status of a container that needs no further step. */
export function statusOf(
  facts: StatusFacts,
): Pick<Instance, 'status' | 'statusReason' | 'isReady'> {
  const { container, lastExit, unready, upMs, hasLostFiles, diskStopReason } = facts;
  const { phase, restarts } = container;
  const report = (status: Instance['status'], ...reasons: (string | undefined)[]) => ({
    status,
    statusReason: reasons.filter(Boolean).join(' ') || null,
    isReady: status === 'RUNNING' && !unready,
  });
  const exit = lastExit ? exitReasonOf(lastExit, container) : undefined;
  const history =
    restarts >= CRASH_LOOP_RESTARTS
      ? `Crash loop: restarted ${restarts} times.`
      : `Restarted ${restarts === 1 ? 'once' : 'twice'}.`;

  if (phase === 'paused') return report('PAUSED');
  if (phase === 'restarting')
    return report('STARTING', history, exit, 'It restarts after a delay.');
  if (phase !== 'running') {
    const isRecreated = phase === 'created' && hasLostFiles;
    return report('STOPPED', diskStopReason ?? exit, isRecreated ? RECREATED : undefined);
  }
  const recentRestart = restarts > 0 && upMs < RECENT_RESTART_MS ? [history, exit] : [];
  return report('RUNNING', ...recentRestart, unready ? `Not ready: ${unready}.` : undefined);
}
