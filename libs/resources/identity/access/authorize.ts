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
  const { keyId, userId, isOperator, tenant } = caller;
  if (!tenant) throw new ApiError('FORBIDDEN', 'You are not a member of that tenant.');
  const { id: tenantId, permissions, limitedGrants } = tenant;
  const actor = { keyId, userId, isOperator, tenantId, permissions, limitedGrants };

  if (access === 'operator') {
    if (!isOperator) throw new ApiError('FORBIDDEN', 'Only a platform operator may do this.');
  } else if (access === 'self') {
    if (limitedGrants && isChange) {
      throw new ApiError('FORBIDDEN', 'Only a person may do this, and not a service account.');
    }
  } else {
    if (access !== 'member') assertPermittedOn(access, limitedGrants && targetOf?.(), actor);
    if (tenant.isSuspended && isChange) {
      throw new ApiError('FORBIDDEN', 'This tenant is suspended, and read-only. Ask an operator.');
    }
  }
  return actor;
}
