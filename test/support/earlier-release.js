import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { SERVER } from './server-process.js';

/** The settings that make a cloud run the built checkout which `--from=FOLDER` names. */
export function earlierRelease() {
  const folder = process.argv.find((arg) => arg.startsWith('--from='))?.slice('--from='.length);
  if (folder && existsSync(resolve(folder, SERVER)))
    return { CLOUDYARD_TEST_SERVER: resolve(folder, SERVER) };
  console.error('Give --from=FOLDER: a checkout of an earlier release, in which "npm ci" has run.');
  process.exit(2);
}
