import type { Command } from 'commander';
import { printable, replicasAt, unlessMissing } from '#client';
import type { Body, Schemas } from '#client';
import { coerce, InvalidValue, nameOf } from '#text';
import { Failure } from '../failure.js';
import { readText } from '../files.js';
import { drawChart } from '../terminal/chart.js';
import { aligned, duration, styled } from '../terminal/layout.js';
import { print, tableOf } from '../terminal/print.js';
import type { Row } from '../terminal/print.js';
import { COMPLETION_LISTS, nounOf } from './operations.command.js';
import { addFlags, flagsOf, readFlags } from './flags.js';
import { expanded, operationAt } from './operations.js';
import { sessionOf } from './session.js';

const DECISIONS_SHOWN = 5;
const SIMULATE = operationAt('POST /autoscaling/simulate');
const TUNING = flagsOf(SIMULATE.body).filter(
  ({ name }) => !/^--(manifest|series|group-id)$/.test(name),
);

const section = (title: string, body: string) =>
  body && console.log(`\n${styled('bold', title)}\n${body}`);

function targetOf({ averageUtilization: percent, averageValue, value }: Row): string {
  if (percent !== undefined) return `${percent as number}% of the requests`;
  return averageValue === undefined
    ? `${value as string} in all`
    : `${averageValue as string} each`;
}

function chartOf({ points }: Schemas['LoadDto'], replicas: (atMs: number) => number): string {
  const first = points[0];
  const nowMs = Date.now();
  if (!first) return '';
  const fromMs = Date.parse(first.time);
  return drawChart({
    from: `${duration((nowMs - fromMs) / 1000)} ago`,
    to: 'now',
    at(fraction) {
      const atMs = fromMs + fraction * (nowMs - fromMs);
      const point = points.findLast(({ time }) => Date.parse(time) <= atMs);
      return { replicas: replicas(atMs), demand: point?.demand };
    },
  });
}

function summaryOf(
  group: Schemas['ScalingGroupDto'],
  autoscaler?: Schemas['AutoscalerDto'],
): string {
  const {
    name,
    ready_count: ready,
    desired_count: desired,
    min_instances: min,
    max_instances: max,
  } = group;
  const { explanation = ['It has no manifest.'], conditions = [] } = autoscaler?.status ?? {};
  const troubles = conditions.filter(
    ({ type, status }) => type === 'ScalingActive' && status !== 'True',
  );
  const lines = [
    `${name} has ${ready} of ${desired} replicas ready, and may have ${min} to ${max}.`,
    group.status_reason,
    ...explanation,
    ...troubles.map(({ message }) => message),
  ];
  return lines.filter(Boolean).join('\n');
}

async function explain(id: string, options: { hours: string }, command: Command): Promise<void> {
  const { client, format } = await sessionOf(command);
  const path = { id };
  const [group, decisions, load, autoscaler] = await Promise.all([
    client.call('GET /autoscaling/groups/{id}', { path }),
    client.call('GET /autoscaling/groups/{id}/decisions', { path, query: { limit: 1000 } }),
    client.call('GET /autoscaling/groups/{id}/load', {
      path,
      query: { hours: Number(options.hours) },
    }),
    client.call('GET /autoscaling/groups/{id}/autoscaler', { path }).catch(unlessMissing),
  ]);
  if (format === 'json') return print(format, { group, autoscaler, decisions, load });

  console.log(printable(summaryOf(group, autoscaler)));
  const metrics = autoscaler?.status.metrics ?? [];
  const rows = metrics.map((it) => ({ ...it, target: targetOf(it.target), asks_for: it.replicas }));
  section('Metrics', rows.length > 0 ? tableOf(rows, ['name', 'value', 'target', 'asks_for']) : '');
  section('Replicas', chartOf(load, replicasAt(decisions, group.desired_count)));
  const changes = decisions
    .slice(0, DECISIONS_SHOWN)
    .map((it) => [
      `${duration((Date.now() - Date.parse(it.created_at)) / 1000)} ago`,
      `${it.current_replicas} → ${it.desired_replicas}`,
      printable(it.explanation.join(' ')),
    ]);
  section('Latest changes', aligned(changes));
}

async function requestOf(group: string | undefined, options: Row) {
  const { file, series } = options as { file?: string; series?: string };
  if (!group && !(file && series))
    throw new Failure('Name a group, or give both --file and --series.');
  const fields = readFlags(TUNING, options, {
    group_id: group,
    manifest: file && (await readText(file)),
    series: series && (await readText(series)),
  });
  try {
    return coerce(fields, expanded(SIMULATE.body)) as Body<'POST /autoscaling/simulate'>;
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    const flag = TUNING.find(({ path }) => nameOf(path) === nameOf(error.path));
    throw new Failure(`${flag?.name ?? nameOf(error.path)} ${error.message}.`);
  }
}

async function simulate(group: string | undefined, options: Row, command: Command): Promise<void> {
  const { client, format } = await sessionOf(command);
  const result = await client.call('POST /autoscaling/simulate', {
    body: await requestOf(group, options),
  });
  if (format === 'json') return print(format, result);
  const { timeline, duration_seconds: seconds } = result;
  const at = (fraction: number) =>
    timeline.findLast((it) => it.seconds <= fraction * seconds) ?? { replicas: 0 };
  const totals = [
    ['Replica hours', result.replica_hours.toFixed(2)],
    ['Under-provisioned for', duration(result.under_provisioned_seconds)],
    ['Changes', `${result.changes}`],
  ];
  console.log(`${drawChart({ at, from: '0', to: duration(seconds) })}\n\n${aligned(totals)}`);
}

export function addAutoscaler(program: Command): void {
  const noun = nounOf(program, 'autoscaler');
  const explaining = noun
    .command('explain <group>')
    .description('Say why a group has the replicas that it has, with a chart')
    .option('--hours <number>', 'How far back the chart goes.', '1')
    .action(explain);
  const simulating = noun
    .command('simulate [group]')
    .description("Chart what a manifest would do, on a series or on a group's recorded load")
    .option('-f, --file <file>', "The candidate manifest. By default, the group's own.")
    .option('--series <file>', 'CSV, with `time` and a column for each metric.')
    .action(simulate);
  addFlags(simulating, TUNING);
  for (const it of [explaining, simulating])
    COMPLETION_LISTS.set(it, operationAt('GET /autoscaling/groups'));
}
