import { Injectable } from '@nestjs/common';
import { ApiError } from '#platform';
import { bitsOf, freeBlock, overlaps, PREFIX_BITS, regionOf, SELDOM_USED } from './cidr-blocks.js';
import { VpcsStore } from './vpcs.store.js';

/**
 * Finds the block of a new VPC, usually without reading the blocks of all others. Hold the lock
 * `vpcBlocks`.
 */
@Injectable()
export class CidrAllocator {
  /**
   * The region in which this process last found a block, once the first region was full. The next
   * block is likely to fit there.
   */
  private overflow?: string;

  constructor(private readonly vpcs: VpcsStore) {}

  /**
   * A refusal does not say what the block overlaps, since that may be another tenant's.
   * @param excluded the blocks that anything other than a VPC uses.
   */
  async choose(asked: string | undefined, excluded: string[]): Promise<string> {
    if (asked && (await this.isFree(asked, excluded))) return asked;

    const bits = asked ? bitsOf(asked) : PREFIX_BITS.default;
    const free = await this.find(bits, excluded);
    if (free && !asked) return free;

    const clash = asked ? `cidr_block ${asked} overlaps addresses that are in use. ` : '';
    const advice = free ? `${free} is free.` : `No /${bits} is free; ask for a smaller block.`;
    throw new ApiError('CONFLICT', clash + advice, { free_cidr_block: free });
  }

  private async isFree(block: string, excluded: string[]): Promise<boolean> {
    return (
      !excluded.some((it) => overlaps(it, block)) &&
      (await this.vpcs.rangesTakenIn([block])).length === 0
    );
  }

  private async find(bits: number, excluded: string[]): Promise<string | undefined> {
    const likely = this.overflow ? [SELDOM_USED, this.overflow] : [SELDOM_USED];
    const near = freeBlock(bits, [...excluded, ...(await this.vpcs.rangesTakenIn(likely))], likely);
    if (near) return near;
    const far = freeBlock(bits, [...excluded, ...(await this.vpcs.rangesTakenIn(['0.0.0.0/0']))]);
    if (far) this.overflow = regionOf(far);
    return far;
  }
}
