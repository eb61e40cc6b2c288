import type { Hook } from './hooks.js';

// What workers need to know of tenants and users, without reading their tables.

/** The email addresses of a tenant's owner and admins, or with null those of the operators. */
export const ADMIN_EMAILS: Hook<[tenantId: string | null], string[]> = { name: 'admin emails' };

/** The slugs of those of these tenants that exist. */
export const TENANT_SLUGS: Hook<[tenantIds: string[]], { id: string; slug: string }[]> = {
  name: 'tenant slugs',
};
