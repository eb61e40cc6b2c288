import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { ensurePrograms } from '#dist/apps/cli/src/local/index.js';
import { fetchMongodb } from './support/mongodb-programs.js';
import { bundleServer } from './support/quick-server.js';
import { isSandboxed, runSandboxed } from './support/sandbox.js';
import { fetchVault } from './support/vault-program.js';

/** These take about half of the suite's time. */
const FIRST_HALF = '/test/(faults|ops|api|databases|queues|clusters|domains|groups)/';
const HALVES = [[FIRST_HALF], [`--testPathIgnorePatterns=${FIRST_HALF}`]];

if (isSandboxed) {
  await ensurePrograms({
    chromium: 'chromium',
    'docker-registry': 'docker-registry',
    ...(process.env.CLOUDYARD_LONG_TESTS && { prometheus: 'prometheus' }),
    fish: 'fish',
    git: 'git',
    pebble: 'pebble',
    rclone: 'rclone',
    zsh: 'zsh',
  });
}
fetchVault();
fetchMongodb();
process.env.CLOUDYARD_TEST_SERVER = await bundleServer();
const filters = process.argv.slice(2);
const isSplit = isSandboxed && filters.length === 0 && availableParallelism() > 1;
const parts = isSplit ? HALVES : [filters];

const folder = mkdtempSync(join(tmpdir(), 'cloudyard-results-'));
const reports = parts.map((_, n) => join(folder, `${n}.json`));
const jest = ['node_modules/jest/bin/jest.js', '--runInBand', '--json'];
await runSandboxed(parts.map((part, n) => [...jest, `--outputFile=${reports[n]}`, ...part]));

// A part that was cut off leaves no report, and counts as a failure.
const results = reports.map((file) =>
  existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : { numFailedTests: 1 },
);
rmSync(folder, { recursive: true });
const sum = (count) => results.reduce((total, result) => total + (result[count] ?? 0), 0);
const failed = sum('numFailedTests') + sum('numRuntimeErrorTestSuites');
console.log(`${sum('numPassedTests')} passed, ${failed} failed, ${sum('numPendingTests')} skipped`);
