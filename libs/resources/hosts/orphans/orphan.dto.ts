import { EXAMPLE_ID, EXAMPLE_TIME, Out } from '#platform';
import type { Orphan } from './orphan.entity.js';

export class OrphanDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('A `container`, `network`, `volume` or `share`.', 'container') type!: string;
  @Out('Its name on the host or the shared server.', `cloudyard-instance-${EXAMPLE_ID}`)
  name!: string;
  @Out('The host or the shared server that it is on.', 'local') place!: string;
  @Out('The resource id in its label or its name.', EXAMPLE_ID) resource_id!: string;
  @Out('Its addresses, which are allocated to nothing else.', ['10.208.0.7/32']) blocks!: string[];
  @Out('When it was first seen.', EXAMPLE_TIME) created_at!: Date;
}

/** The schema's name on the deprecated route. */
export class StrayDto extends OrphanDto {}

export const presentOrphan = (orphan: Orphan): OrphanDto => ({
  id: orphan.id,
  type: orphan.type,
  name: orphan.name,
  place: orphan.place,
  resource_id: orphan.resourceId,
  blocks: orphan.blocks,
  created_at: orphan.createdAt,
});
