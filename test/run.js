import { ensurePrograms } from '#dist/apps/cli/src/local/index.js';
import { isSandboxed, runSandboxed } from './support/sandbox.js';

if (isSandboxed)
  await ensurePrograms({ chromium: 'chromium', 'docker-registry': 'docker-registry' });
await runSandboxed(['node_modules/jest/bin/jest.js', '--runInBand', ...process.argv.slice(2)]);
