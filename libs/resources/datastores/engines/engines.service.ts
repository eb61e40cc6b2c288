import { Injectable } from '@nestjs/common';
import { parameterNames } from '../settings/engine-parameters.js';
import { Tiers } from '../tiers/tiers.js';
import type { EngineDto } from './engine.dto.js';

@Injectable()
export class EnginesService {
  constructor(private readonly tiers: Tiers) {}

  /** Every engine version that a tier provides, with the parameters that it accepts there. */
  async list(): Promise<EngineDto[]> {
    const engines: EngineDto[] = [];
    for (const tier of this.tiers.all) {
      const hasParameters = !tier.unsupportedFields.includes('parameters');
      for (const { engine, version, product, extensions } of await tier.engineVersions()) {
        const parameters = hasParameters ? parameterNames(engine) : [];
        engines.push({ engine, version, product, tier: tier.name, parameters, extensions });
      }
    }
    return engines;
  }
}
