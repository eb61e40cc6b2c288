import { Injectable } from '@nestjs/common';
import { MoreThan } from 'typeorm';
import { Database, fromNow } from '#platform';
import type { HostName } from './host-name.entity.js';
import { limitOn, SHARED_WINDOW_MS } from './order-limits.js';
import type { OrderLimit } from './order-limits.js';
import { CertificateOrder } from './order.entity.js';

@Injectable()
export class OrdersStore {
  constructor(private readonly db: Database) {}

  private get orders() {
    return this.db.unscoped(CertificateOrder);
  }

  /** The orders that count against a host's limits, newest first. */
  concerning(host: string): Promise<CertificateOrder[]> {
    return this.orders.find({
      where: [{ host }, { placedAt: MoreThan(fromNow(-SHARED_WINDOW_MS)) }],
      order: { placedAt: 'DESC' },
    });
  }

  async limitOn(name: HostName): Promise<OrderLimit | undefined> {
    return limitOn(name, await this.concerning(name.host), Date.now());
  }

  /** Records an order that is about to be placed, unless a limit forbids it. */
  async open(name: HostName): Promise<{ id: string } | OrderLimit> {
    await this.db.lock('certificateOrders');
    const { host, tenantId } = name;
    return (await this.limitOn(name)) ?? this.orders.save({ host, tenantId, placedAt: new Date() });
  }

  async close(id: string, outcome: 'issued' | 'failed', retryAt?: Date): Promise<void> {
    await this.orders.update(id, { outcome, retryAt });
  }
}
