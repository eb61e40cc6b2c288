import { ApiError, assertPermittedOn } from '#platform';
import type { Access, Actor } from '#platform';
import type { Caller } from './callers.js';

export interface Attempt {
  access: Access;
  isChange?: boolean;
  /** The id or the name of the one resource that it acts on. Asked only of a service account. */
  targetOf?: () => string | undefined;
}

/** The caller as an actor in their tenant. Throws unless their role or their grants allow the attempt. */
export function authorize(caller: Caller, { access, isChange, targetOf }: Attempt): Actor {
  const { keyId, userId, isOperator, isKeyLimited, hidesVariables, tenant } = caller;
  if (!tenant && isKeyLimited) {
    throw new ApiError('FORBIDDEN', 'This key acts only in the tenant that it was made in.');
  }
  if (!tenant) {
    throw new ApiError('FORBIDDEN', 'You are not a member of that tenant.', { is_member: false });
  }
  const { id: tenantId, permissions, limitedGrants } = tenant;
  const actor = {
    keyId,
    userId,
    isOperator,
    tenantId,
    permissions,
    limitedGrants,
    isKeyLimited,
    hidesVariables,
  };

  if (access === 'operator') {
    if (!isOperator) throw new ApiError('FORBIDDEN', 'Only a platform operator may do this.');
  } else if (access === 'self') {
    if (limitedGrants && isChange) {
      throw new ApiError('FORBIDDEN', 'Only a person may do this, and not a service account.');
    }
    if (isChange) assertKeyUnlimited(actor);
  } else {
    if (access !== 'member') assertPermittedOn(access, limitedGrants && targetOf?.(), actor);
    if (tenant.isSuspended && isChange) {
      throw new ApiError('FORBIDDEN', 'This tenant is suspended, and read-only. Ask an operator.');
    }
  }
  return actor;
}

/** For what reaches beyond one tenant, such as making a key or a tenant. */
export function assertKeyUnlimited({ isKeyLimited }: Actor): void {
  if (!isKeyLimited) return;
  throw new ApiError('FORBIDDEN', 'This key is limited to one tenant. Log in to do this.');
}
