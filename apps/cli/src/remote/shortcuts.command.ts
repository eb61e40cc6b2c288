import type { Command } from 'commander';
import { bind } from './operations.command.js';
import { operationAt } from './operations.js';

/** Top-level commands that users of docker expect. */
const SHORTCUTS = {
  ps: 'GET /instances',
  logs: 'GET /instances/{id}/logs',
  exec: 'POST /instances/{id}/exec',
  whoami: 'GET /auth/me',
};

export function addShortcuts(program: Command): void {
  for (const [name, route] of Object.entries(SHORTCUTS))
    bind(program.command(name), operationAt(route));
}
