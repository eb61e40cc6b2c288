#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { reportFailure } from './failure.js';
import { buildProgram } from './program.js';

const PACKAGE = new URL('../../../../package.json', import.meta.url);

// A reader such as `head` has closed the pipe.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit(0);
});

try {
  // This is not a global option, because that would shadow the `--version` of `db create`.
  if (['--version', '-V', 'version'].some((word) => word === process.argv[2])) {
    console.log((JSON.parse(readFileSync(PACKAGE, 'utf8')) as { version: string }).version);
  } else await buildProgram().parseAsync();
} catch (error) {
  process.exitCode = reportFailure(error);
}
