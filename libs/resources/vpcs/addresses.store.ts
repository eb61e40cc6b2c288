import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { Address } from './address.entity.js';

@Injectable()
export class AddressesStore {
  constructor(private readonly db: Database) {}

  private get addresses() {
    return this.db.unscoped(Address);
  }

  inVpc(vpcId: string): Promise<Address[]> {
    return this.addresses.findBy({ vpcId });
  }

  inSubnet(subnetId: string): Promise<Address[]> {
    return this.addresses.findBy({ subnetId });
  }

  /** As text, since making an entity of each of thousands would take longer than the rest of a launch. */
  async usedIn(vpcId: string): Promise<string[]> {
    const sql = 'SELECT address FROM vpc_addresses WHERE vpc_id = $1';
    return (await this.db.query<{ address: string }>(sql, [vpcId])).map(({ address }) => address);
  }

  async insert(address: Address): Promise<void> {
    await this.addresses.insert(address);
  }

  async swapHolders(oneId: string, otherId: string): Promise<void> {
    await this.db.query(
      `UPDATE vpc_addresses SET holder_id = CASE holder_id WHEN $1 THEN $2::uuid ELSE $1 END
       WHERE holder_id IN ($1, $2)`,
      [oneId, otherId],
    );
  }

  async deleteHeldBy(holderId: string): Promise<void> {
    await this.addresses.delete({ holderId });
  }
}
