// Parses CSV as spreadsheets save it: with commas, with tabs, or with semicolons and decimal
// commas.
import { parse } from 'csv-parse/sync';
import type { Info } from 'csv-parse/sync';
import { invalidField, messageOf, quote } from '#platform';
import { isTimeName, timeOf } from './times.js';

/** Titles and notes may fill this many lines above the names of the columns. */
const MAX_TITLE_LINES = 20;

/** The delimiter is the first of these that occurs in the header. */
const DELIMITERS = [';', '\t', ',', '|'];

/** Where a comma marks decimals, a point marks thousands. */
const COMMA_WAY = /^(\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d+)?$/;
const POINT_WAY = /^\d+\.\d+$/;
const EITHER_WAY = /^[1-9]\d{0,2}\.\d{3}$/;

export type Row = [place: string, cells: Record<string, unknown>];

interface Line {
  number: number;
  cells: string[];
}

export const seriesError = (fault: string) => invalidField('series', fault);

/** Stops reading shortly after `most` rows. */
export function rowsOfTable(text: string, maxRows: number): Row[] {
  const lines = linesOf(text, maxRows + 2);
  const [first = []] = lines.map(({ cells }) => cells);
  const hasHeader = timeOf(first[0]) === undefined;
  const names = hasHeader ? first : ['time', 'value'];
  if (first.length !== names.length) throw seriesError('needs a first line that names its columns');

  const rows = lines.slice(Number(hasHeader));
  // A column without any digit holds remarks, and is ignored.
  const columns = [...names.entries()].filter(
    ([at, name]) => isTimeName(name) || rows.some(({ cells }) => cells[at]?.match(/\d/)),
  );
  const seen = new Set<string>();
  for (const [, name] of columns) {
    if (seen.has(name.toLowerCase())) throw seriesError(`has two columns named ${quote(name)}`);
    seen.add(name.toLowerCase());
  }
  return rows.map(({ number, cells }) => [
    `row ${number}`,
    Object.fromEntries(columns.map(([at, name]) => [name, cells[at]])),
  ]);
}

/**
 * A title such as `Date,2026-01-15` also has the name of a time column, but differs from a header
 * by containing a date.
 */
function isHeader(line: string): boolean {
  const cells = line.replaceAll('"', '').split(/[,;\t|]/);
  return cells.some(isTimeName) && !cells.some((cell) => /^\s*\d+[-/.]\d+[-/.]\d/.test(cell));
}

/** Returns the lines from the header onwards, or all lines if there is no header. */
function linesOf(text: string, maxRows: number): Line[] {
  const [, stated, rest = ''] = /^(?: *sep=(.)(?=[\r\n]))?(.*)$/is.exec(text) ?? [];
  const all = rest.split(/\r\n?|\n/).map((line) => (line.trim() ? line : ''));
  const named = all.slice(0, MAX_TITLE_LINES).findIndex(isHeader);
  const start = named >= 0 ? named : all.findIndex(Boolean);
  const delimiter = stated ?? DELIMITERS.find((it) => all[start]?.includes(it)) ?? ',';
  // Titles become empty lines, so that each line keeps its number.
  const body = all.fill('', 0, Math.max(start, 0)).join('\n');

  const lines = recordsOf(body, delimiter, maxRows).map(({ record, info }) => ({
    number: info.lines,
    cells: record.map((cell) => cell.trim()),
  }));
  return delimiter === ';' ? withDecimalPoints(lines) : lines;
}

/**
 * A file with semicolons may mark decimals with a comma or a point, so all cells are examined
 * before any is converted.
 */
function withDecimalPoints(lines: Line[]): Line[] {
  const all = lines.flatMap(({ cells }) => cells);
  const unambiguous = all.filter((cell) => !EITHER_WAY.test(cell));
  const hasCommas = unambiguous.some((cell) => COMMA_WAY.test(cell) && /[.,]/.test(cell));
  const hasPoints = unambiguous.some((cell) => POINT_WAY.test(cell));
  const convert = (cell: string, line: number) => {
    if (EITHER_WAY.test(cell) && hasCommas === hasPoints) {
      const choice = `${cell.replace('.', '')} or ${cell.replace('.', ',')}`;
      throw seriesError(`row ${line}: the point in ${cell} is unclear. Write ${choice}`);
    }
    return hasCommas && COMMA_WAY.test(cell) ? cell.replaceAll('.', '').replace(',', '.') : cell;
  };
  return lines.map(({ number, cells }) => ({
    number,
    cells: cells.map((it) => convert(it, number)),
  }));
}

function recordsOf(body: string, delimiter: string, to: number) {
  const skipping = { skip_empty_lines: true, skip_records_with_empty_values: true };
  try {
    const options = { ...skipping, delimiter, to, trim: delimiter !== '\t', info: true };
    return parse(body, options) as unknown as { record: string[]; info: Info }[];
  } catch (error) {
    throw seriesError(`is not valid CSV (${messageOf(error).slice(0, 200)})`);
  }
}
