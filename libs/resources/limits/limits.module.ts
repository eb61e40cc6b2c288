import { featureModule } from '#platform';

export const LimitsModule = featureModule('Limits', {
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
