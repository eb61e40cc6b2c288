import { styled } from './layout.js';

const MAX_ROWS = 10;
const WIDTH = { least: 20, most: 100 };

export interface Chart {
  /** The values at a position from 0, the left edge, to 1. */
  at(fraction: number): { replicas: number; demand?: number | null };
  from: string;
  to: string;
}

/**
 * Draws replicas as bars, and the demand as dots over them. Each column shows the highest value of
 * each in its interval.
 */
export function drawChart(chart: Chart): string {
  const width = Math.min(Math.max((process.stdout.columns || 80) - 10, WIDTH.least), WIDTH.most);
  const columns = Array.from({ length: width }, (_, x) => {
    const samples = Array.from({ length: 16 }, (_, n) => chart.at((x + n / 15) / width));
    const demands = samples.flatMap(({ demand }) => demand ?? []);
    const replicas = Math.max(...samples.map((it) => it.replicas));
    return { replicas, demand: demands.length > 0 ? Math.max(...demands) : undefined };
  });
  const top = Math.max(1, ...columns.map((it) => Math.max(it.replicas, Math.ceil(it.demand ?? 0))));
  const step = Math.ceil(top / MAX_ROWS);
  const rowOf = (amount: number) => Math.ceil(amount / step);
  const margin = `${rowOf(top) * step}`.length;

  const lines = Array.from({ length: rowOf(top) }, (_, fromTop) => {
    const row = rowOf(top) - fromTop;
    const cells = columns.map(({ replicas, demand = 0 }) => {
      const isInBar = rowOf(replicas) >= row;
      if (rowOf(demand) === row) return isInBar ? styled('blue', '◘') : styled('yellow', '•');
      return isInBar ? styled('blue', '█') : ' ';
    });
    return `${`${row * step}`.padStart(margin)} ┤${cells.join('')}`.trimEnd();
  });
  const indent = ' '.repeat(margin + 2);
  return [
    ...lines,
    `${'0'.padStart(margin)} └${'─'.repeat(width)}`,
    indent + chart.from + chart.to.padStart(width - chart.from.length),
    `${indent}${styled('blue', '█')} replicas   ${styled('yellow', '•')} replicas that the load needed`,
  ].join('\n');
}
