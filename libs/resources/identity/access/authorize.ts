import { ApiError, assertPermitted } from '#platform';
import type { Access, Actor } from '#platform';
import type { Caller } from './callers.js';

/** The caller as an actor in their tenant. Throws unless their role there gives them `access`. */
export function authorize(caller: Caller, access: Access, isChange: boolean): Actor {
  const { keyId, userId, isOperator, tenant } = caller;
  if (!tenant) throw new ApiError('FORBIDDEN', 'You are not a member of that tenant.');
  const actor = { keyId, userId, isOperator, tenantId: tenant.id, permissions: tenant.permissions };

  if (access === 'operator') {
    if (!isOperator) throw new ApiError('FORBIDDEN', 'Only a platform operator may do this.');
  } else if (access !== 'self') {
    assertPermitted(access, actor);
    if (tenant.isSuspended && isChange) {
      throw new ApiError('FORBIDDEN', 'This tenant is suspended, and read-only. Ask an operator.');
    }
  }
  return actor;
}
