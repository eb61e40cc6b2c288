export { IdentityModule } from './identity.module.js';
export { Quotas } from './quotas/quotas.js';
export type { Amounts } from './quotas/quotas.js';
