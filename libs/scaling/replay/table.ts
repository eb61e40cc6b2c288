// CSV as spreadsheets save it: with commas, tabs, or semicolons and decimal commas.
import { parse } from 'csv-parse/sync';
import type { Info } from 'csv-parse/sync';
import { invalidField, messageOf, quote } from '#platform';
import { isTimeName, timeOf } from './times.js';

/** Titles and notes may fill this many lines above the names of the columns. */
const MAX_TITLE_LINES = 20;

/** The first that the header has. */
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

export const refusal = (fault: string) => invalidField('series', fault);

/** Gives up after a few more than `most` rows. */
export function rowsOfTable(text: string, most: number): Row[] {
  const lines = linesOf(text, most + 2);
  const [first = []] = lines.map(({ cells }) => cells);
  const hasHeader = timeOf(first[0]) === undefined;
  const names = hasHeader ? first : ['time', 'value'];
  if (first.length !== names.length) throw refusal('needs a first line that names its columns');

  const rows = lines.slice(Number(hasHeader));
  // A column without a digit is one of remarks.
  const columns = [...names.entries()].filter(
    ([at, name]) => isTimeName(name) || rows.some(({ cells }) => /\d/.test(cells[at] ?? '')),
  );
  const seen = new Set<string>();
  for (const [, name] of columns) {
    if (seen.has(name.toLowerCase())) throw refusal(`has two columns named ${quote(name)}`);
    seen.add(name.toLowerCase());
  }
  return rows.map(({ number, cells }) => [
    `row ${number}`,
    Object.fromEntries(columns.map(([at, name]) => [name, cells[at]])),
  ]);
}

/** A title such as `Date,2026-01-15` has the name of a time too, but then gives one. */
function isHeader(line: string): boolean {
  const cells = line.replaceAll('"', '').split(/[,;\t|]/);
  return cells.some(isTimeName) && !cells.some((cell) => /^\s*\d+[-/.]\d+[-/.]\d/.test(cell));
}

/** From the one that names the columns, if one does. */
function linesOf(text: string, most: number): Line[] {
  const [, stated, rest = ''] = /^(?: *sep=(.)(?=[\r\n]))?(.*)$/is.exec(text) ?? [];
  const all = rest.split(/\r\n?|\n/).map((line) => (line.trim() ? line : ''));
  const named = all.slice(0, MAX_TITLE_LINES).findIndex(isHeader);
  const start = named >= 0 ? named : all.findIndex(Boolean);
  const delimiter = stated ?? DELIMITERS.find((it) => all[start]?.includes(it)) ?? ',';
  // Titles become empty lines, so that each line keeps its number.
  const body = all.fill('', 0, Math.max(start, 0)).join('\n');

  const lines = recordsOf(body, delimiter, most).map(({ record, info }) => ({
    number: info.lines,
    cells: record.map((cell) => cell.trim()),
  }));
  return delimiter === ';' ? withDecimalPoints(lines) : lines;
}

/** A file with semicolons may mark its decimals either way, so all its cells are heard first. */
function withDecimalPoints(lines: Line[]): Line[] {
  const all = lines.flatMap(({ cells }) => cells);
  const telling = all.filter((cell) => !EITHER_WAY.test(cell));
  const hasCommas = telling.some((cell) => COMMA_WAY.test(cell) && /[.,]/.test(cell));
  const hasPoints = telling.some((cell) => POINT_WAY.test(cell));
  const mend = (cell: string, line: number) => {
    if (EITHER_WAY.test(cell) && hasCommas === hasPoints) {
      const choice = `${cell.replace('.', '')} or ${cell.replace('.', ',')}`;
      throw refusal(`row ${line}: the point in ${cell} is unclear. Write ${choice}`);
    }
    return hasCommas && COMMA_WAY.test(cell) ? cell.replaceAll('.', '').replace(',', '.') : cell;
  };
  return lines.map(({ number, cells }) => ({ number, cells: cells.map((it) => mend(it, number)) }));
}

function recordsOf(body: string, delimiter: string, to: number) {
  const skipping = { skip_empty_lines: true, skip_records_with_empty_values: true };
  try {
    const options = { ...skipping, delimiter, to, trim: delimiter !== '\t', info: true };
    return parse(body, options) as unknown as { record: string[]; info: Info }[];
  } catch (error) {
    throw refusal(`is not valid CSV (${messageOf(error).slice(0, 200)})`);
  }
}
