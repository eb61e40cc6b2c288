// A plugin of the Nest CLI, so that each build also bundles the console, which the server needs in
// order to boot. The CLI resolves a plugin's path in nest-cli.json from node_modules.
import { execFileSync } from 'node:child_process';

/** Called once for each compilation. It must be synchronous, and return a TypeScript transformer. */
export function before() {
  execFileSync(process.execPath, ['scripts/build-console.js'], { stdio: 'inherit' });
  return () => (sourceFile) => sourceFile;
}
