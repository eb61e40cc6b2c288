import { DAY_MS, HOUR_MS, MINUTE_MS } from '#platform';
import type { CertificateOrder } from './order.entity.js';

// When a certificate may be ordered. The limits are those of Let's Encrypt, or a little below them.

export type PastOrder = Omit<CertificateOrder, 'id'>;
type Orderer = Pick<CertificateOrder, 'host' | 'tenantId'>;

export interface OrderLimit {
  untilMs: number;
  reason: string;
}

/** The longest time for which orders of other hosts count. */
export const SHARED_WINDOW_MS = 3 * HOUR_MS;
const FIRST_BACKOFF_MS = 2 * MINUTE_MS;
const BACKOFF_FACTOR = 4;

const LIMITS = [
  {
    most: 5,
    withinMs: HOUR_MS,
    counts: (order: PastOrder, { host }: Orderer) =>
      order.host === host && order.outcome !== 'issued',
    what: 'failed orders for this host in an hour',
  },
  {
    most: 5,
    withinMs: 7 * DAY_MS,
    counts: (order: PastOrder, { host }: Orderer) =>
      order.host === host && order.outcome === 'issued',
    what: 'certificates for this host in a week',
  },
  {
    most: 100,
    withinMs: SHARED_WINDOW_MS,
    counts: (order: PastOrder, { tenantId }: Orderer) => order.tenantId === tenantId,
    what: 'orders by this tenant in 3 hours',
  },
  {
    most: 280,
    withinMs: SHARED_WINDOW_MS,
    counts: () => true,
    what: 'orders by this installation in 3 hours',
  },
];

/**
 * The limit that keeps a host from ordering for longest, if any does.
 * @param orders newest first.
 */
export function limitOn(orderer: Orderer, orders: PastOrder[], nowMs: number) {
  const reached = LIMITS.map(({ most, withinMs, counts, what }) => {
    const oldest = orders.filter((order) => counts(order, orderer))[most - 1];
    const untilMs = oldest ? oldest.placedAt.getTime() + withinMs : 0;
    return { untilMs, cause: `The limit of ${most} ${what} is reached.` };
  });
  const askedMs = orders.find(({ host }) => host === orderer.host)?.retryAt?.getTime() ?? 0;
  const asked = { untilMs: askedMs, cause: 'The authority has asked for a pause.' };
  const { untilMs, cause } = reached.reduce((a, b) => (b.untilMs > a.untilMs ? b : a), asked);
  if (untilMs <= nowMs) return undefined;
  const reason = `${cause} The next order can be placed at ${new Date(untilMs).toISOString()}.`;
  return { untilMs, reason } satisfies OrderLimit;
}

/**
 * When a host whose last orders have failed tries again by itself: after 2, 8 and 32 minutes, and so
 * on up to a day.
 * @param orders newest first.
 */
export function backoffEndMs(host: string, orders: PastOrder[]): number {
  const ended = orders.filter((order) => order.host === host && order.outcome !== 'open');
  const issuedAt = ended.findIndex(({ outcome }) => outcome === 'issued');
  const failures = issuedAt < 0 ? ended : ended.slice(0, issuedAt);
  const [last] = failures;
  if (!last) return 0;
  const waitMs = FIRST_BACKOFF_MS * BACKOFF_FACTOR ** (failures.length - 1);
  return last.placedAt.getTime() + Math.min(waitMs, DAY_MS);
}
