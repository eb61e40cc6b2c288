import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { ApiError, invalidField, providersOf, quote } from '#platform';
import type { EngineName, TierName } from './replica-set.entity.js';
import { Tier } from './tier.js';
import type { Offer } from './tier.js';

const isGiven = (value: unknown) =>
  typeof value === 'object' ? Object.keys(value ?? {}).length > 0 : Boolean(value);

@Injectable()
export class Tiers {
  private found?: Tier[];

  constructor(private readonly discovery: DiscoveryService) {}

  get all(): Tier[] {
    return (this.found ??= providersOf(this.discovery, Tier));
  }

  /** @param request is refused if it uses a field that the tier lacks. */
  for(name: TierName, request: object = {}): Tier {
    const tier = this.all.find((it) => it.name === name);
    if (!tier) throw invalidField('tier', `cannot be ${name} in this installation`);
    const [lacked] =
      Object.entries(request).find(([key, value]) => tier.lacks.includes(key) && isGiven(value)) ??
      [];
    if (lacked) throw invalidField(lacked, `cannot be had in the ${name} tier`);
    return tier;
  }

  /** A major version names the first offer of that series. Nothing else is substituted. */
  async choose(tier: Tier, engine: EngineName, version?: string): Promise<Offer> {
    const offers = await tier.offers();
    const own = offers.filter((offer) => offer.engine === engine);
    const found =
      own.find((offer) => offer.version === version) ??
      own.find((offer) => version === undefined || offer.version.startsWith(`${version}.`));
    if (found) return found;

    const available = (own.length > 0 ? own : offers).map(
      (it) => `${it.engine} ${it.version} (${it.product})`,
    );
    const [field, asked] = own.length > 0 ? ['version', version ?? ''] : ['engine', engine];
    const fault = `cannot be ${quote(asked)}: the ${tier.name} tier has ${available.join(', ') || 'no servers'}`;
    throw new ApiError('INVALID_INPUT', `${field} ${fault}`, {
      fields: { [field]: fault },
      available,
    });
  }
}
