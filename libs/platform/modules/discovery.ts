import type { DiscoveryService } from '@nestjs/core';

/** Every provider that extends `base`. */
export function providersOf<T>(
  discovery: DiscoveryService,
  base: abstract new (...args: never[]) => T,
): T[] {
  const instances = discovery.getProviders().map(({ instance }): unknown => instance);
  return [...new Set(instances)].filter((instance): instance is T => instance instanceof base);
}
