import { readdirSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { runSandboxed } from '../test/support/sandbox.js';

const names = readdirSync('bench').flatMap((file) => /^(.*)\.bench\.js$/.exec(file)?.[1] ?? []);
const { positionals, values } = parseArgs({
  strict: false,
  options: { json: { type: 'boolean' } },
});

if (positionals.length !== 1 || !names.includes(positionals[0])) {
  console.error(`Usage: npm run bench -- NAME [--json]\nNames: ${names.join(', ')}`);
  process.exit(2);
}
await runSandboxed([`bench/${positionals[0]}.bench.js`, ...(values.json ? ['--json'] : [])]);
