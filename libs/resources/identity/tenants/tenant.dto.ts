import { EXAMPLE_ID, EXAMPLE_TIME, Name, Out, Ref, Text } from '#platform';
import { PLANS, TENANT_STATUSES } from './tenant.entity.js';
import type { Tenant } from './tenant.entity.js';

const SLUG = 'Unique in this installation. It can stand in a URL for the id.';

export class CreateTenantDto {
  @Text('Its display name.', 'Payments team', { min: 1, max: 100 }) name!: string;
  @Name(`${SLUG} By default it is made from the name.`, 'payments', { max: 100, optional: true })
  slug?: string;
}

export class RenameTenantDto {
  @Text('Its new display name.', 'Billing team', { min: 1, max: 100 }) name!: string;
  @Name(`${SLUG} By default it stays as it is.`, 'billing', { max: 100, optional: true })
  slug?: string;
}

export class TransferTenantDto {
  @Ref('The email or the id of the new owner.', 'you@example.com') to!: string;
}

export class TenantDto {
  @Out('Its id.', EXAMPLE_ID) id!: string;
  @Out('Its display name.', 'Payments team') name!: string;
  @Out('Unique in this installation.', 'payments') slug!: string;
  @Out('The user who made it, or was handed it.', EXAMPLE_ID) owner_id!: string;
  @Out('A label for the operator. It sets no limit.', 'free', { enum: PLANS }) plan!: string;
  @Out('A suspended tenant is read-only.', 'active', { enum: TENANT_STATUSES }) status!: string;
  @Out('When it was made.', EXAMPLE_TIME) created_at!: Date;
  @Out('When it last changed.', EXAMPLE_TIME) updated_at!: Date;
}

export const presentTenant = (tenant: Tenant): TenantDto => ({
  id: tenant.id,
  name: tenant.name,
  slug: tenant.slug,
  owner_id: tenant.ownerId,
  plan: tenant.plan,
  status: tenant.status,
  created_at: tenant.createdAt,
  updated_at: tenant.updatedAt,
});
