import { Flag, Out } from '#platform';
import type { AccessPolicy } from './policy.entity.js';

const TENANTS = 'Whether an invited user gets a personal tenant, and may create more.';
const VARIABLES = 'Whether a role that can only read sees the values of plain variables.';

export class SetAccessPolicyDto {
  @Flag(TENANTS, { optional: true }) everyone_may_create_tenants?: boolean;
  @Flag(VARIABLES, { optional: true }) viewers_see_variables?: boolean;
}

export class AccessPolicyDto {
  @Out(TENANTS, false) everyone_may_create_tenants!: boolean;
  @Out(VARIABLES, false) viewers_see_variables!: boolean;
}

export const presentPolicy = (policy: AccessPolicy): AccessPolicyDto => ({
  everyone_may_create_tenants: policy.everyoneMayCreateTenants,
  viewers_see_variables: policy.viewersSeeVariables,
});
