// Parses Prometheus' text format, in which a group's instances serve their metrics.
import { matches } from './spec.js';
import type { Labels, MetricId } from './spec.js';

const SERIES =
  /^[ \t]*([a-zA-Z_:][\w:]*)(?:[ \t]*\{((?:[^"}]|"(?:[^"\\]|\\.)*")*)\}[ \t]*|[ \t]+)(\S+)(?:[ \t]+[\d.e+-]+)?\s*$/;
const LABEL = /[ \t,]*(\w+)[ \t]*=[ \t]*"((?:[^"\\]|\\.)*)"/gy;

export interface Series {
  name: string;
  labels: Labels;
  value: number;
}

export function readExposition(text: string): Series[] {
  return text.split('\n').flatMap((line) => {
    const [, name, labels = '', value] = SERIES.exec(line) ?? [];
    return name ? [{ name, labels: labelsIn(labels), value: Number(value) }] : [];
  });
}

const labelsIn = (text: string): Labels =>
  Object.fromEntries(
    [...text.matchAll(LABEL)].map(([, name = '', value = '']) => [
      name,
      value.replace(/\\(.)/g, (_, escaped: string) => (escaped === 'n' ? '\n' : escaped)),
    ]),
  );

const exposedName = (name: string) => name.replace(/[^\w:]/g, '_');

/** The part of the name that every series for this metric contains. */
export const stemOf = (name: string): string =>
  exposedName(name).replace(/(?<=.)_(total|per_second)$/, '');

/**
 * The sum of the series of a Pods metric. As with prometheus-adapter, `requests` and
 * `requests_per_second` stand for the rate of `requests_total` unless there is a series of that name.
 */
export function sumOf(all: Series[], { name, selector }: MetricId) {
  const found = [exposedName(name), `${stemOf(name)}_total`].find((candidate) =>
    all.some((series) => series.name === candidate),
  );
  const series = all.filter((it) => it.name === found && matches(selector, it.labels));
  const total = series.reduce((sum, { value }) => sum + value, 0);
  if (!found || series.length === 0 || !Number.isFinite(total)) return undefined;
  return { total, isCounter: found.endsWith('_total') };
}
