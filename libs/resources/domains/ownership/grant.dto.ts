import { EXAMPLE_ID, EXAMPLE_TIME, Out, Ref } from '#platform';
import { HostField } from '../names.js';
import type { DomainGrant } from './grant.entity.js';

export class CreateGrantDto {
  @HostField('This name, and every name under it.', 'example.com') host!: string;
  @Ref('The id or the slug of the tenant that may use them.', EXAMPLE_ID) tenant_id!: string;
}

export class DomainGrantDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('This name, and every name under it.', 'example.com') host!: string;
  @Out('The tenant that may use them.', EXAMPLE_ID) tenant_id!: string;
  @Out('When it was made.', EXAMPLE_TIME) created_at!: Date;
}

export const presentGrant = ({ id, host, tenantId, createdAt }: DomainGrant): DomainGrantDto => ({
  id,
  host,
  tenant_id: tenantId,
  created_at: createdAt,
});
