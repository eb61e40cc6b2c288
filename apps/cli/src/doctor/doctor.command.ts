import type { Command } from 'commander';
import { printableLine } from '#client';
import { EXIT } from '../failure.js';
import { sessionOf } from '../remote/session.js';
import { styled } from '../terminal/layout.js';
import { print } from '../terminal/print.js';
import { checkDocker } from './docker.js';
import { checkPort } from './port.js';
import { checkRoutes } from './routes.js';
import { checkServer } from './server.js';

const MARKS = { ok: ['green', '✓'], note: ['yellow', '!'], fault: ['red', '✗'] } as const;

export async function doctor(command: Command): Promise<void> {
  const session = await sessionOf(command);
  const client = session.client.with({ retries: 0 });
  const findings = (
    await Promise.all([checkDocker(), checkPort(client), checkRoutes(), checkServer(client)])
  ).flat();
  if (findings.some(({ verdict }) => verdict === 'fault')) process.exitCode = EXIT.failed;
  if (session.format === 'json') return print('json', findings);
  for (const { check, verdict, message, remedy } of findings) {
    const [colour, mark] = MARKS[verdict];
    console.log(`${styled(colour, mark)} ${check.padEnd(7)} ${printableLine(message)}`);
    if (remedy) console.log(`${' '.repeat(10)}${styled('gray', `→ ${remedy}`)}`);
  }
}
