// The queries of the dashboard and the alert rules.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';

const read = (file) => parse(readFileSync(file, 'utf8'));

export const ALERTS = read('deploy/prometheus/alerts.yml').groups.flatMap(({ rules }) => rules);
const PANELS = read('deploy/grafana/dashboards/cloudyard.json').panels;
export const PANEL_QUERIES = PANELS.flatMap(({ targets }) => targets.map(({ expr }) => expr));

/** Selectors, ranges, lists of labels, functions, aggregations and operators. */
const NO_METRICS = [
  /\{[^}]*\}|\[[^\]]*\]/g,
  /\b(by|without|on|ignoring)\s*\([^)]*\)/g,
  /\b\w+\s*\(/g,
  /\b(and|or|unless|bool|offset)\b/g,
];

export const metricsIn = (query) =>
  NO_METRICS.reduce((rest, pattern) => rest.replace(pattern, ' '), query).match(/\b[a-z_]\w*/gi) ??
  [];

/** The value of one series in a process's metrics, or undefined if it has none. */
export async function metricOf({ url }, series) {
  const lines = (await (await fetch(`${url}/metrics`)).text()).split('\n');
  const line = lines.find((it) => it.startsWith(`${series} `));
  return line && Number(line.slice(series.length));
}
