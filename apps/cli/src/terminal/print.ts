import { printable, printableJson, printableLine } from '#client';
import { COLUMNS, columnsOf } from './columns.js';
import type { Observed } from '#client';
import { aligned, duration, styled, styledByHealth } from './layout.js';

export const FORMATS = ['table', 'json', 'name'] as const;
export type Format = (typeof FORMATS)[number];

export type Row = Record<string, unknown>;

export const isRow = (value: unknown): value is Row =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Prints to stderr, for anything that is not the command's result. */
export const remark = (text: string): void => console.error(printable(text));

function textOf(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (Array.isArray(value)) return value.map(textOf).join(' ');
  if (isRow(value) && 'host' in value && 'port' in value)
    return `${textOf(value.host)}:${textOf(value.port)}`;
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** A resource's status and health take the colour of its health. */
function coloured({ observed }: Row, field: string, text: string): string {
  const isState = field === 'status' || field === 'observed.health';
  return isState && observed ? styledByHealth((observed as Observed).health, text) : text;
}

function cellOf(row: Row, column: string): string {
  const value = column
    .split('.')
    .reduce<unknown>((it, key) => (isRow(it) ? it[key] : undefined), row);
  const text = printableLine(textOf(value));
  if (column === 'created_at' && text) return duration((Date.now() - Date.parse(text)) / 1000);
  return coloured(row, column, text);
}

const titleOf = (column: string) =>
  column === 'created_at' ? 'AGE' : column.replace(/^.*\.|^status_|_count$/g, '').toUpperCase();

/** A column that is empty in every row is left out. */
export function tableOf(rows: Row[], columns = columnsOf(rows)): string {
  const shown = columns.filter((column) => rows.some((row) => cellOf(row, column)));
  const titles = shown.map((column) => styled('bold', titleOf(column)));
  return aligned([titles, ...rows.map((row) => shown.map((column) => cellOf(row, column)))]);
}

function linesOf(value: unknown, path: string): [field: string, text: string][] {
  if (isRow(value)) {
    return Object.entries(value).flatMap(([key, it]) => linesOf(it, path ? `${path}.${key}` : key));
  }
  if (Array.isArray(value)) return value.flatMap((it, at) => linesOf(it, `${path}[${at}]`));
  const text = printableLine(textOf(value));
  return text ? [[path, text]] : [];
}

const fieldsOf = (resource: Row): string =>
  aligned(
    linesOf(resource, '').map(([field, text]) => [
      styled('gray', printableLine(field)),
      coloured(resource, field, text),
    ]),
  );

interface Shape {
  /** The name of the data's schema, or of its items' schema. */
  schema?: string;
  /** Print a single resource as one row of a table. */
  isBrief?: boolean;
}

export function print(format: Format, data: unknown, { schema = '', isBrief }: Shape = {}): void {
  if (data === undefined) return;
  if (format === 'json') return console.log(printableJson(data));
  const rows = [data].flat().filter(isRow);
  // Any other response is printed in full, because it may hold something that is shown only once,
  // such as a key.
  const isNamed = schema !== 'QueueMessageDto' && (Array.isArray(data) || schema in COLUMNS);
  if (format === 'name' && isNamed) {
    for (const { name, key, id } of rows) console.log(printableLine(textOf(name ?? key ?? id)));
  } else if (Array.isArray(data) || (isBrief && COLUMNS[schema])) {
    if (rows.length > 0) console.log(tableOf(rows, COLUMNS[schema]));
    else remark('There are none.');
  } else if (!isRow(data)) console.log(printable(textOf(data)));
  else if (/^(Message|Progress)Dto$/.test(schema)) console.log(printable(textOf(data.message)));
  else console.log(fieldsOf(data));
}
