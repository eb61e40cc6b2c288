import { Injectable } from '@nestjs/common';
import { Database } from '#platform';

@Injectable()
export class ApiAddressesStore {
  constructor(private readonly db: Database) {}

  /** Records an address for the next ten minutes. True if the address was new, or had expired. */
  async renew(address: string): Promise<boolean> {
    const known = await this.db.query(
      `WITH renewed AS (
         INSERT INTO api_addresses VALUES ($1, now() + interval '10 minutes')
         ON CONFLICT (address) DO UPDATE SET expires_at = excluded.expires_at)
       SELECT FROM api_addresses WHERE address = $1 AND expires_at > now()`,
      [address],
    );
    return known.length === 0;
  }

  async unexpired(): Promise<string[]> {
    const rows = await this.db.query<{ address: string }>(
      'SELECT address FROM api_addresses WHERE expires_at > now() ORDER BY address',
    );
    return rows.map(({ address }) => address);
  }
}
