// Checks every shell script in the project with ShellCheck.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import './prepare.js';

const FOLDERS = ['apps', 'bench', 'deploy', 'examples', 'images', 'libs', 'scripts', 'test'];

// prepare.js has now moved to the project's root and built `dist`, where this module is.
const { ensurePrograms } = await import('#dist/apps/cli/src/local/index.js');
await ensurePrograms({ shellcheck: 'shellcheck' });

const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((f) => join(folder, f));
const scripts = ['.ci/run', ...FOLDERS.flatMap(filesIn).filter((path) => path.endsWith('.sh'))];

const options = ['--external-sources', '--source-path=SCRIPTDIR'];
const { status } = spawnSync('shellcheck', [...options, ...scripts], { stdio: 'inherit' });
if (status === 0) console.log(`${scripts.length} shell scripts pass ShellCheck`);
process.exitCode = status ?? 1;
