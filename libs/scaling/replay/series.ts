import { DAY_MS, isRecord, quote } from '#platform';
import { findJsonMistake } from '#text';
import { numberOf, parseQuantity, quantityFault } from '../quantity.js';
import { seriesError, rowsOfTable } from './csv.js';
import type { Row } from './csv.js';
import { areDayNumbers, isTimeName, timeOf } from './times.js';

export const MAX_POINTS = 20_000;
export const MAX_SERIES_DAYS = 31;
const MAX_COLUMNS = 32;
const ISO_EXAMPLE = '2026-01-15T09:30:00Z';

/** The load from this time until the next point. A name that is left out has no sample. */
export interface Point {
  atMs: number;
  values: ReadonlyMap<string, number>;
}

/** @param given CSV or JSON text, a list of objects, or a list of `[time, value]`. */
export function readSeries(given: unknown): Point[] {
  const text = typeof given === 'string' ? given.replace(/^\uFEFF/, '') : undefined;
  const rows = text === undefined ? rowsOfList(given) : rowsOfText(text);
  if (rows.length < 2) throw seriesError(`must have at least 2 points, not ${rows.length}`);
  if (rows.length > MAX_POINTS) throw seriesError(`must have at most ${MAX_POINTS} points`);
  const points = rows.map(pointOf).sort((a, b) => a.atMs - b.atMs);
  const firstMs = points[0]?.atMs ?? 0;
  const lastMs = points.at(-1)?.atMs ?? 0;
  if (areDayNumbers(firstMs, lastMs, MAX_SERIES_DAYS)) {
    throw seriesError(`has a spreadsheet's day numbers for times. Format them like ${ISO_EXAMPLE}`);
  }
  if (lastMs > firstMs && lastMs - firstMs <= MAX_SERIES_DAYS * DAY_MS) return points;
  throw seriesError(`must span more than 0 seconds, and at most ${MAX_SERIES_DAYS} days`);
}

function rowsOfList(list: unknown): Row[] {
  if (!Array.isArray(list)) throw seriesError('must be a list of points, or CSV text');
  return list.map((item: unknown, at) => {
    const place = `point ${at + 1}`;
    if (isRecord(item)) return [place, item];
    if (!Array.isArray(item) || item.length !== 2) {
      throw seriesError(`${place} must be like {"time": 0, "value": 12} or [0, 12]`);
    }
    return [place, { time: item[0] as unknown, value: item[1] as unknown }];
  });
}

function rowsOfText(text: string): Row[] {
  if (!/^\s*(\[|\/\/|```)/.test(text)) return rowsOfTable(text, MAX_POINTS);
  let list: unknown;
  try {
    list = JSON.parse(text);
  } catch {
    const mistake = findJsonMistake(text);
    throw seriesError(
      mistake ? `has ${mistake.what} on line ${mistake.line}` : 'is not valid JSON',
    );
  }
  return rowsOfList(list);
}

function pointOf([place, cells]: Row): Point {
  const entries = Object.entries(cells);
  if (entries.length > MAX_COLUMNS) throw seriesError(`must have at most ${MAX_COLUMNS} columns`);
  const [timeColumn, time] = entries.find(([name]) => isTimeName(name)) ?? [];
  if (timeColumn === undefined) {
    const names = entries.map(([name]) => quote(name)).join(', ');
    throw seriesError(`${place} has nothing named time${names && `, only ${names}`}`);
  }
  const atMs = timeOf(time);
  if (atMs === undefined) {
    const given = typeof time === 'string' ? `, not ${quote(time)}` : '';
    throw seriesError(`${place}: time must be seconds, or like ${ISO_EXAMPLE}${given}`);
  }
  const values = new Map<string, number>();
  for (const [name, cell] of entries) {
    if (name === timeColumn || cell === '' || cell === null) continue;
    const milli = parseQuantity(cell);
    if (milli !== undefined && milli >= 0n) values.set(name.trim(), numberOf(milli));
    else
      throw seriesError(`${place}: ${quote(name)} ${quantityFault(cell) ?? 'must be 0 or more'}`);
  }
  return { atMs, values };
}
