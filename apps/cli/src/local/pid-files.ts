import { readFileSync, rmSync } from 'node:fs';
import { hasCode, MINUTE_MS, pause } from '#platform';

const POLL_MS = 200;

function contentsOf(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ESRCH')) return '';
    throw error;
  }
}

/** Whether the pid in `file` is that of a process with `argument` on its command line. */
export function isRunningProcess(file: string, argument: string): boolean {
  const pid = Number.parseInt(contentsOf(file));
  return pid > 0 && contentsOf(`/proc/${pid}/cmdline`).includes(argument);
}

/**
 * Removes a pid file that a crash has left. The pid may by now belong to another program, which the
 * daemon would mistake for itself. If the daemon is in fact still running, it gets a minute to
 * finish stopping.
 * @param argument is on the daemon's command line, and on no other process's.
 */
export async function clearPidFile(file: string, argument: string): Promise<void> {
  const isRunning = () => isRunningProcess(file, argument);
  const endsAtMs = performance.now() + MINUTE_MS;
  while (isRunning() && performance.now() < endsAtMs) await pause(POLL_MS);
  if (!isRunning()) rmSync(file, { force: true });
}
