import { EXAMPLE_ID, Nested, Text, TextMap } from '#platform';
import type { HostSelector } from './placement-rules.js';

const optional = { optional: true };

export const Zone = (about: string) =>
  Text(about, 'rack-1', {
    max: 64,
    pattern: { test: /^[\w.-]+$/, means: 'letters, digits, ., - and _' },
    ...optional,
  });

export class PlacementDto implements HostSelector {
  @Text('This host, as the `host_id` of an instance or a volume names it.', EXAMPLE_ID, {
    max: 36,
    pattern: { test: /^[\da-fA-F]{8}(-[\da-fA-F]{4}){3}-[\da-fA-F]{12}$/, means: "a host's id" },
    ...optional,
  })
  host_id?: string;
  @Zone('A host in this zone.') zone?: string;
  @TextMap('A host with all of these labels.', { disk: 'ssd' }, optional)
  labels?: Record<string, string>;
}

export const Placed = () =>
  Nested(
    'Restricts the hosts that it may be placed on. By default any host may be chosen.',
    PlacementDto,
    optional,
  );
