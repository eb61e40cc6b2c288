import { Injectable } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { ApiError, invalidField, providersOf, quote } from '#platform';
import type { EngineName, TierName } from '../replica-set.entity.js';
import { Tier } from './tier.js';
import type { EngineVersion } from './tier.js';

/** False for the value that a field has by default. */
function isGiven(field: string, value: unknown): boolean {
  if (field === 'published') return value === false;
  return typeof value === 'object' ? Object.keys(value ?? {}).length > 0 : Boolean(value);
}

/** Finds a tier by its name, and checks a request against what that tier provides. */
@Injectable()
export class Tiers {
  private discovered?: Tier[];

  constructor(private readonly discovery: DiscoveryService) {}

  get all(): Tier[] {
    return (this.discovered ??= providersOf(this.discovery, Tier));
  }

  /** @param request is refused if it uses a field that the tier does not support. */
  get(name: TierName, request: object): Tier {
    const tier = this.all.find((candidate) => candidate.name === name);
    if (!tier) throw invalidField('tier', `cannot be ${name} in this installation`);
    for (const [field, value] of Object.entries(request)) {
      if (tier.unsupportedFields.includes(field) && isGiven(field, value)) {
        throw invalidField(field, `cannot be had in the ${name} tier`);
      }
    }
    return tier;
  }

  /** A major version stands for the first listed version of its series. No other is substituted. */
  async resolveVersion(tier: Tier, engine: EngineName, version?: string): Promise<EngineVersion> {
    const all = await tier.engineVersions();
    const ofEngine = all.filter((entry) => entry.engine === engine);
    const match =
      ofEngine.find((entry) => entry.version === version) ??
      ofEngine.find((entry) => version === undefined || entry.version.startsWith(`${version}.`));
    if (match) return match;

    if (version !== undefined && ofEngine.length > 0) {
      throw notProvided(tier, 'version', version, ofEngine);
    }
    throw notProvided(tier, 'engine', engine, all, tier.howToProvide?.(engine));
  }
}

function notProvided(
  tier: Tier,
  field: string,
  asked: string,
  provided: EngineVersion[],
  advice?: string,
): ApiError {
  const available = provided.map(
    ({ engine, version, product }) => `${engine} ${version} (${product})`,
  );
  const fault = `cannot be ${quote(asked)}: the ${tier.name} tier has ${available.join(', ') || tier.whenEmpty}${advice ? `. ${advice}` : ''}`;
  return new ApiError('INVALID_INPUT', `${field} ${fault}`, {
    fields: { [field]: fault },
    available,
  });
}
