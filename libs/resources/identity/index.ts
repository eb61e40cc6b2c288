export { SignatureError } from './access/signature-v4.js';
export type { SignatureChain } from './access/signature-v4.js';
export { SignedAccess } from './access/signed-access.js';
export type { SignedAction } from './access/signed-access.js';
export { IdentityModule } from './identity.module.js';
export { OperatorsService } from './operators/operators.service.js';
export { QUOTA_USAGE, Quotas } from './quotas/quotas.js';
export type { Amounts } from './quotas/quotas.js';
