import { Gauge, Histogram } from 'prom-client';

export const runSeconds = new Histogram({
  name: 'cloudyard_reconcile_duration_seconds',
  help: 'Time of one run of a reconciler, by how it ended.',
  labelNames: ['kind', 'outcome'],
  buckets: [0.01, 0.05, 0.25, 1, 5, 30, 300],
});

export const retryDelaySeconds = new Histogram({
  name: 'cloudyard_reconcile_retry_delay_seconds',
  help: 'How long work was put off after a run that went wrong. The count is that of the retries.',
  labelNames: ['kind', 'outcome'],
  buckets: [0.5, 2, 5, 15, 60, 600],
});

export const queuedSeconds = new Histogram({
  name: 'cloudyard_queue_wait_seconds',
  help: 'How long work was due before this worker took it.',
  labelNames: ['queue'],
  buckets: [0.05, 0.25, 1, 3, 10, 60, 600],
});

export const slotsInUse = new Gauge({
  name: 'cloudyard_queue_slots_in_use',
  help: 'Runs that this worker has in hand.',
  labelNames: ['queue'],
});

export const slotsPerHost = new Gauge({
  name: 'cloudyard_queue_slots',
  help: 'How many runs this worker takes at once for each host.',
  labelNames: ['queue'],
});
