import { Injectable } from '@nestjs/common';
import { ApiError, Database } from '#platform';
import { bitsOf, freeBlock, overlaps, PREFIX_BITS, regionOf, SELDOM_USED } from './blocks.js';
import type { Range } from './blocks.js';

/** Finds the block of a new VPC, and seldom reads those of all others. Hold the lock `vpcBlocks`. */
@Injectable()
export class FreeBlocks {
  /** Where this process last found one, once the first region was full. The next is likely to fit there. */
  private overflow?: string;

  constructor(private readonly db: Database) {}

  /**
   * A refusal does not say what the block clashed with, since that may be another tenant's.
   * @param barred what is taken by anything but a VPC.
   */
  async choose(asked: string | undefined, barred: string[]): Promise<string> {
    if (asked && (await this.isFree(asked, barred))) return asked;

    const bits = asked ? bitsOf(asked) : PREFIX_BITS.default;
    const free = await this.find(bits, barred);
    if (free && !asked) return free;

    const clash = asked ? `cidr_block ${asked} overlaps addresses that are in use. ` : '';
    const advice = free ? `${free} is free.` : `No /${bits} is free; ask for a smaller block.`;
    throw new ApiError('CONFLICT', clash + advice, { free_cidr_block: free });
  }

  private async isFree(block: string, barred: string[]): Promise<boolean> {
    return !barred.some((it) => overlaps(it, block)) && (await this.takenIn([block])).length === 0;
  }

  private async find(bits: number, barred: string[]): Promise<string | undefined> {
    const likely = this.overflow ? [SELDOM_USED, this.overflow] : [SELDOM_USED];
    const near = freeBlock(bits, [...barred, ...(await this.takenIn(likely))], likely);
    if (near) return near;
    const far = freeBlock(bits, [...barred, ...(await this.takenIn(['0.0.0.0/0']))]);
    if (far) this.overflow = regionOf(far);
    return far;
  }

  /** Blocks that lie side by side come as one range. */
  private takenIn(regions: string[]): Promise<Range[]> {
    return this.db.query<Range>(
      `SELECT lower(run) AS first, upper(run) - 1 AS last FROM unnest((
         SELECT range_agg(int8range(cidr_block - $2::inet, broadcast(cidr_block) - $2::inet, '[]'))
         FROM vpcs WHERE cidr_block && ANY($1::inet[]))) run`,
      [regions, '0.0.0.0'],
    );
  }
}
