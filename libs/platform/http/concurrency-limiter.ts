import { Inject, Injectable } from '@nestjs/common';
import { SETTINGS } from '../config/settings.js';
import type { Settings } from '../config/settings.js';
import { KeyedSemaphore } from '../concurrency/keyed-semaphore.js';

const TENANT_SHARE_OF_POOL = 0.5;

/**
 * A tenant's changes mostly wait for one another's locks. Past a few, they wait here instead, so
 * that a burst neither takes every pooled connection nor times out for want of one.
 */
@Injectable()
export class ConcurrencyLimiter extends KeyedSemaphore {
  constructor(@Inject(SETTINGS) { CLOUDYARD_DATABASE_POOL: poolSize }: Settings) {
    super(Math.ceil(poolSize * TENANT_SHARE_OF_POOL), 'changes');
  }
}
