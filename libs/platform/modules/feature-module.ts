import type { DynamicModule, Provider, Type } from '@nestjs/common';
import type { Settings } from '../config/settings.js';
import type { EntityClass } from '../database/data-source.js';

type Role = Settings['ROLE'];

/** A folder's contribution to the server, in an api half and a worker half. */
export interface Feature {
  entities?: EntityClass[];
  imports?: DynamicModule[];
  /** Providers for every role. */
  providers?: Provider[];
  api?: { controllers?: Type[]; providers?: Provider[] };
  /** Imported only when called, so that the api role never loads a driver. */
  worker?: () => Promise<Provider[]>;
}

export interface FeatureModule {
  entities: EntityClass[];
  forRole(role: Role): Promise<DynamicModule>;
}

/**
 * Makes a Nest module of a feature. Its providers can be injected anywhere; which of them another
 * folder may name is decided by the folder's `index.ts`, and checked by dependency-cruiser.
 */
export function featureModule(name: string, feature: Feature): FeatureModule {
  return {
    entities: feature.entities ?? [],
    async forRole(role) {
      const api = role === 'worker' ? undefined : feature.api;
      const worker = role === 'api' ? undefined : await feature.worker?.();
      const providers = [feature.providers, api?.providers, worker].flatMap((list) => list ?? []);
      return {
        module: Object.defineProperty(class {}, 'name', { value: name }),
        global: true,
        imports: feature.imports,
        controllers: api?.controllers,
        providers,
        exports: providers.filter((provider) => !isAppWide(provider)),
      };
    },
  };
}

/** Nest installs guards, pipes and filters with these tokens everywhere, and cannot export them. */
const isAppWide = (provider: Provider) =>
  'provide' in provider &&
  typeof provider.provide === 'string' &&
  provider.provide.startsWith('APP_');
