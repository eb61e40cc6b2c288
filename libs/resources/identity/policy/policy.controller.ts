import { Body, Controller } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { changedFields, CommandGroup, Route } from '#platform';
import { History } from '#resources/history';
import { Callers } from '../access/callers.js';
import { AccessPolicyDto, presentPolicy, SetAccessPolicyDto } from './policy.dto.js';
import { PolicyStore } from './policy.store.js';

@ApiTags('Operators')
@CommandGroup('admin')
@Controller()
export class PolicyController {
  constructor(
    private readonly store: PolicyStore,
    private readonly callers: Callers,
    private readonly history: History,
  ) {}

  @Route('GET /admin/policy', {
    id: 'Policy_get',
    command: 'admin policy',
    summary: "Show the installation's rules on tenants and variables",
    access: 'operator',
    returns: AccessPolicyDto,
  })
  async get() {
    return presentPolicy(await this.store.get());
  }

  @Route('PATCH /admin/policy', {
    id: 'Policy_set',
    command: 'admin set-policy',
    summary: "Change the installation's rules on tenants and variables",
    description: 'Tenants that exist are not affected.',
    access: 'operator',
    returns: AccessPolicyDto,
  })
  async set(@Body() request: SetAccessPolicyDto) {
    const old = await this.store.lock();
    const policy = {
      id: old.id,
      everyoneMayCreateTenants: request.everyone_may_create_tenants ?? old.everyoneMayCreateTenants,
      viewersSeeVariables: request.viewers_see_variables ?? old.viewersSeeVariables,
    };
    await this.store.save(policy);
    const changes = changedFields(presentPolicy(old), presentPolicy(policy));
    await this.history.record('policy.update', policy, { changes });
    this.callers.clearCache();
    return presentPolicy(policy);
  }
}
