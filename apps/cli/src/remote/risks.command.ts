import type { Command } from 'commander';
import { printableLine } from '#client';
import { print, tableOf } from '../terminal/print.js';
import type { Row } from '../terminal/print.js';
import { sessionOf } from './session.js';

async function showRisks({ all }: { all?: boolean }, command: Command): Promise<void> {
  const { client, format } = await sessionOf(command);
  const risks = await client.call(all ? 'GET /admin/risks' : 'GET /risks');
  if (format === 'json') return print(format, risks);

  const named = ['type', 'name', ...(all ? ['tenant_id'] : [])];
  const section = (title: string, rows: Row[], columns: string[]) =>
    rows.length === 0
      ? `${title}: nothing.`
      : `${title}:\n${tableOf(rows, [...named, ...columns])}`;
  const backup = ['backup', 'backup_taken_at'];
  const sections = risks.hosts.flatMap(({ host_id, host_name = host_id, notes, stops, losses }) => [
    [`If the host ${host_name} died now`, ...notes].map(printableLine).join('\n'),
    section('Would stop', stops, ['effect', 'reason']),
    section('Would be lost', losses, ['lost', ...backup]),
  ]);
  const unprotected = `${all ? 'Data' : "This tenant's data"} without a verified backup on another host`;
  sections.push(section(unprotected, risks.unprotected, backup));
  if (risks.is_truncated) sections.push('Some lists show only their worst 1000 entries.');
  console.log(sections.join('\n\n'));
}

export function addRisks(program: Command): void {
  program
    .command('risks')
    .description(
      'Show what the loss of each host would stop and lose, and what has no verified backup',
    )
    .option('--all', 'For an operator: of all tenants')
    .action(showRisks);
}
