import { Injectable } from '@nestjs/common';
import { Database, Page, pageOf, PageQuery } from '#platform';
import { FloatingAddress } from './floating-address.entity.js';

@Injectable()
export class FloatingAddressesStore {
  constructor(private readonly db: Database) {}

  private get addresses() {
    return this.db.unscoped(FloatingAddress);
  }

  /** Oldest first. */
  all(): Promise<FloatingAddress[]> {
    return this.addresses.find({ order: { position: 'ASC' } });
  }

  page(query: PageQuery): Promise<Page<FloatingAddress>> {
    return pageOf(this.addresses, query);
  }

  areAnyForwarding(): Promise<boolean> {
    return this.addresses.existsBy({ forwardsPorts: true });
  }

  async insert(fields: Partial<FloatingAddress>): Promise<void> {
    await this.addresses.insert(fields);
  }

  async delete(id: string): Promise<void> {
    await this.addresses.delete(id);
  }
}
