import { Gauge } from 'prom-client';
import { log } from './log.js';

type Sample = Record<string, string | number> & { value: number };

/**
 * Exports a gauge that is read at each scrape. If the read fails, the gauge is left out and never
 * shown stale.
 */
export function exportGauge(
  options: { name: string; help: string; labelNames?: string[] },
  read: () => Promise<Sample[]>,
): void {
  const gauge = new Gauge({
    ...options,
    collect: async (): Promise<void> => {
      const samples = await read().catch((err: unknown) => {
        log.warn({ err, metric: options.name }, 'metric left out of this scrape');
        return [];
      });
      gauge.reset();
      gauge.remove({});
      for (const { value, ...labels } of samples) gauge.set(labels, value);
    },
  });
}
