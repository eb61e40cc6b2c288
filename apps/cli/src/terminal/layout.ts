import { styleText } from 'node:util';
import stringWidth from 'string-width';
import type { Health } from '#client';

const COLOURS = {
  healthy: 'green',
  progressing: 'yellow',
  degraded: 'yellow',
  failed: 'red',
  stopped: 'gray',
  unknown: 'gray',
} as const satisfies Record<Health, string>;
const GAP = 3;

/** The text stays plain unless standard output is a terminal that supports colour. */
export const styled = (style: Parameters<typeof styleText>[0], text: string): string =>
  process.stdout.isTTY && process.stdout.hasColors() ? styleText(style, text) : text;

export const styledByHealth = (health: Health, text: string): string =>
  styled(COLOURS[health], text);

/** @param rows hold cells that are already safe to print. */
export function aligned(rows: string[][]): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, stringWidth(cell))));
  }
  const padded = (cell: string, at: number) =>
    cell + ' '.repeat((widths[at] ?? 0) - stringWidth(cell) + GAP);
  return rows.map((row) => row.map(padded).join('').trimEnd()).join('\n');
}

const UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['m', 60],
] as const;

/** Formats a duration as briefly as kubectl does: `45s`, `12m`, `3d`. */
export function duration(seconds: number): string {
  const [unit, size] = UNITS.find(([, it]) => seconds >= 2 * it) ?? ['s', 1];
  return `${Math.max(0, Math.floor(seconds / size))}${unit}`;
}
