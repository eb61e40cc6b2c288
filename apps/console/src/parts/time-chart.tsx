import { Chart, Filler, Legend, LinearScale, LineElement, PointElement, Tooltip } from 'chart.js';
import type { ChartDataset, ChartOptions, TooltipCallbacks } from 'chart.js';
import { Line } from 'react-chartjs-2';
import { number } from '../format.js';
import { colourOf, useTheme } from '../theme.js';

Chart.register(Filler, Legend, LinearScale, LineElement, PointElement, Tooltip);

const MINUTE_MS = 60_000;
/** So that charts above one another share their times. */
const AXIS_WIDTH_PX = 68;
const NARROW_PX = 768;
/** A word too long for a line is broken. */
const NOTE_LINE = /.{1,60}(?:\s|$)|.{60}/g;
const TICK_STEPS_MS = [0.25, 0.5, 1, 2, 5, 10, 30, 60, 120, 240, 720, 1440].map(
  (it) => it * MINUTE_MS,
);

export interface Point {
  /** Milliseconds since 1970. */
  x: number;
  /** Null begins a gap. */
  y: number | null;
  /** Marks it, and is shown with it. */
  notes?: string[];
}

export interface Series {
  label: string;
  points: Point[];
  colour: 'accent' | 'second' | 'third' | 'muted';
  look?: 'area' | 'dashed';
  isStepped?: boolean;
}

interface TimeChartProps {
  title: string;
  series: Series[];
  fromMs: number;
  toMs: number;
  format?: (value: number) => string;
  /** The axis reaches this at least. */
  top?: number;
  isWhole?: boolean;
}

function clockOf(ms: number, spanMs: number): string {
  const parts: Intl.DateTimeFormatOptions = {
    hour: '2-digit',
    minute: '2-digit',
    hourCycle: 'h23',
  };
  if (spanMs <= 5 * MINUTE_MS) parts.second = '2-digit';
  if (spanMs > 1440 * MINUTE_MS) parts.weekday = 'short';
  return new Date(ms).toLocaleString('en', parts);
}

function datasetOf({
  label,
  points,
  colour,
  look,
  isStepped,
}: Series): ChartDataset<'line', Point[]> {
  return {
    label,
    data: points,
    borderColor: colourOf(colour),
    borderWidth: 2,
    stepped: isStepped,
    fill: look === 'area',
    backgroundColor: `${colourOf(colour)}22`,
    borderDash: look === 'dashed' ? [6, 4] : [],
    pointRadius: points.map(({ notes }) => (notes || points.length === 1 ? 4 : 0)),
    pointBackgroundColor: colourOf(colour),
  };
}

const tooltipOf = (
  spanMs: number,
  format: (value: number) => string,
): Partial<TooltipCallbacks<'line'>> => ({
  title: ([it]) => clockOf(it?.parsed.x ?? 0, Math.min(spanMs, MINUTE_MS)),
  label: ({ dataset, parsed }) => `${dataset.label ?? ''}: ${format(parsed.y ?? 0)}`,
  footer: ([it]) =>
    (it?.raw as Point | undefined)?.notes?.flatMap((note) => note.match(NOTE_LINE) ?? []),
});

function optionsOf(props: TimeChartProps): ChartOptions<'line'> {
  const { series, fromMs, toMs, format = number, top, isWhole } = props;
  const color = colourOf('muted');
  const spanMs = toMs - fromMs;
  const lines = { grid: { color: colourOf('line') }, border: { display: false } };
  const stepSize = TICK_STEPS_MS.find((it) => spanMs / it <= (innerWidth < NARROW_PX ? 2 : 6));
  return {
    animation: false,
    maintainAspectRatio: false,
    interaction: { mode: 'nearest', intersect: false },
    scales: {
      x: {
        ...lines,
        type: 'linear',
        min: fromMs,
        max: toMs,
        ticks: {
          color,
          stepSize,
          includeBounds: false,
          autoSkip: true,
          maxRotation: 0,
          autoSkipPadding: 24,
          callback: (it) => clockOf(Number(it), spanMs),
        },
      },
      y: {
        ...lines,
        beginAtZero: true,
        suggestedMax: top,
        grace: isWhole ? 1 : 0,
        min: 0,
        ticks: {
          color,
          maxTicksLimit: 6,
          precision: isWhole ? 0 : undefined,
          callback: (it) => format(Number(it)),
        },
        afterFit: (axis) => (axis.width = AXIS_WIDTH_PX),
      },
    },
    plugins: {
      legend: {
        display: series.length > 1,
        align: 'end',
        labels: { color, boxHeight: 0, boxWidth: 20 },
      },
      tooltip: { callbacks: tooltipOf(spanMs, format) },
    },
  };
}

export function TimeChart(props: TimeChartProps) {
  const { title, series, format = number } = props;
  useTheme();
  const latest = series.map(
    ({ label, points }) => `${label} ${format(points.findLast(({ y }) => y !== null)?.y ?? 0)}`,
  );
  return (
    <figure>
      <figcaption>{title}</figcaption>
      <div className="canvas">
        <Line
          aria-label={`${title}. Latest: ${latest.join(', ')}`}
          options={optionsOf(props)}
          data={{ datasets: series.map(datasetOf) }}
        />
      </div>
    </figure>
  );
}
