import { spawnSync } from 'node:child_process';
import { BootError } from '#platform';
import { DataFolder } from './local/data-folder.js';
import { logProgress } from './local/progress-log.js';
import { SERVER } from './up.command.js';

/**
 * The next key is written to disk before it is used, so `up` can start wherever this is
 * interrupted.
 */
export function rotateGeneratedKey(): void {
  const data = DataFolder.open();
  const settings = data.readSettings();
  if (!settings) throw new BootError(`cloudyard up has not run in ${data.path}. Start it first.`);
  if (!Object.values(data.masterKeys()).includes(settings.CLOUDYARD_MASTER_KEY)) {
    throw new BootError(
      'The master key comes from the environment, so this command cannot keep a new one. ' +
        "Use the server's rotate-master-key, as docs/operating/encryption.md describes.",
    );
  }
  const next = data.nextMasterKey();
  const env = { ...settings, ...data.masterKeys() };
  data.writeSettings(env);
  const { status } = spawnSync(process.execPath, [SERVER, 'rotate-master-key'], {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'inherit', 'inherit'],
  });
  if (status !== 0) {
    throw new BootError('The rotation did not finish. Run it again while cloudyard up is running.');
  }
  data.writeSettings({ ...settings, CLOUDYARD_MASTER_KEY: next, CLOUDYARD_NEXT_MASTER_KEY: '' });
  logProgress(`The master key is rotated. Back up ${data.adoptNextMasterKey()}.`);
}
