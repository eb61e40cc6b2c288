import { readFileSync, rmSync } from 'node:fs';
import { codeOf, MINUTE_MS, pause } from '#platform';

const LOOK_EVERY_MS = 200;

function contentsOf(file: string): string {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    if (['ENOENT', 'ESRCH'].includes(codeOf(error) ?? '')) return '';
    throw error;
  }
}

/**
 * Removes a pid file that a crash has left. Its number may by now be another program's, which its
 * daemon would take for itself. If the daemon does still run, it gets a minute to finish stopping.
 * @param argument is on the daemon's command line, and on no other.
 */
export async function clearPidFile(file: string, argument: string): Promise<void> {
  const isRunning = () => {
    const pid = Number.parseInt(contentsOf(file));
    return pid > 0 && contentsOf(`/proc/${pid}/cmdline`).includes(argument);
  };
  const endsAtMs = performance.now() + MINUTE_MS;
  while (isRunning() && performance.now() < endsAtMs) await pause(LOOK_EVERY_MS);
  if (!isRunning()) rmSync(file, { force: true });
}
