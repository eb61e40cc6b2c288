import { messageOf, MINUTE_MS, pause, SECOND_MS } from '#platform';
import { DataFolder } from '../local/data-folder.js';
import { ownConfiguration } from '../local/own-settings.js';
import { logProgress } from '../local/progress-log.js';
import { loadSettingsFile } from '../local/settings-file.js';
import { SHARED_SERVERS } from '../local/shared-servers.js';
import { supervise } from '../local/supervise.js';

const RETRY_MS = 10 * SECOND_MS;

/** Runs the shared tier's servers that no setting names, apart from the control plane. */
export const runSharedServers = (): Promise<void> =>
  supervise(async (track, signal) => {
    const data = DataFolder.open();
    loadSettingsFile(data.path);
    const { worker } = ownConfiguration();
    // Node would exit if there were no server to run, and systemd would keep restarting it.
    setInterval(() => undefined, MINUTE_MS);

    // A server that cannot start is tried again, so that it does not take down the other.
    const waiting = new Set(SHARED_SERVERS.filter(({ setting }) => !process.env[setting]?.trim()));
    while (waiting.size > 0 && !signal.aborted) {
      for (const server of waiting) {
        logProgress(`Starting the shared ${server.title}`);
        const started = await server
          .start(data, worker)
          .catch((error: unknown) => logProgress(messageOf(error)));
        if (!started) continue;
        track(started);
        waiting.delete(server);
      }
      if (waiting.size > 0) await pause(RETRY_MS, signal);
    }
  });
