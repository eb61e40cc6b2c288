import { EXAMPLE_ID, EXAMPLE_TIME, Out } from '#platform';
import type { Orphan } from './orphan.entity.js';

export class StrayDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('A `container`, `network`, `volume` or `share`.', 'container') type!: string;
  @Out('Its name there.', `cloudyard-instance-${EXAMPLE_ID}`) name!: string;
  @Out('The host or the shared server that it is on.', 'local') place!: string;
  @Out('The id that it bears.', EXAMPLE_ID) resource_id!: string;
  @Out('The addresses that it keeps from being given out.', ['10.208.0.7/32']) blocks!: string[];
  @Out('When it was first seen.', EXAMPLE_TIME) created_at!: Date;
}

export const presentOrphan = (stray: Orphan): StrayDto => ({
  id: stray.id,
  type: stray.type,
  name: stray.name,
  place: stray.place,
  resource_id: stray.resourceId,
  blocks: stray.blocks,
  created_at: stray.createdAt,
});
