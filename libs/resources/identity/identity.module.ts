import { APP_GUARD } from '@nestjs/core';
import { featureModule } from '#platform';
import { AccessGuard } from './access/access.guard.js';
import { Callers } from './access/callers.js';
import { CallersStore } from './access/callers.store.js';
import { KeyPrefilter } from './access/key-prefilter.js';
import { SignedAccess } from './access/signed-access.js';
import { AccessKeysController } from './keys/access-keys.controller.js';
import { AccessKeysService } from './keys/access-keys.service.js';
import { ApiKey } from './keys/api-key.entity.js';
import { ApiKeysStore } from './keys/api-keys.store.js';
import { KeysController } from './keys/keys.controller.js';
import { KeysService } from './keys/keys.service.js';
import { Invitation } from './members/invitation.entity.js';
import { InvitationsService } from './members/invitations.service.js';
import { InvitationsStore } from './members/invitations.store.js';
import { MembersController } from './members/members.controller.js';
import { MembersService } from './members/members.service.js';
import { Membership } from './members/membership.entity.js';
import { MembershipsStore } from './members/memberships.store.js';
import { OperatorKeyInstaller } from './operators/operator-key-installer.js';
import { OperatorsController } from './operators/operators.controller.js';
import { OperatorsService } from './operators/operators.service.js';
import { SpentOperatorKey } from './operators/spent-operator-key.entity.js';
import { SpentOperatorKeysStore } from './operators/spent-operator-keys.store.js';
import { PasswordReset } from './password-resets/password-reset.entity.js';
import { PasswordResetsController } from './password-resets/password-resets.controller.js';
import { PasswordResetsService } from './password-resets/password-resets.service.js';
import { PasswordResetsStore } from './password-resets/password-resets.store.js';
import { Quotas } from './quotas/quotas.js';
import { Role } from './roles/role.entity.js';
import { RolesController } from './roles/roles.controller.js';
import { RolesService } from './roles/roles.service.js';
import { AccountKeys } from './service-accounts/account-keys.js';
import { ServiceAccount } from './service-accounts/service-account.entity.js';
import { ServiceAccountsController } from './service-accounts/service-accounts.controller.js';
import { ServiceAccountsService } from './service-accounts/service-accounts.service.js';
import { Tenant } from './tenants/tenant.entity.js';
import { TenantsController } from './tenants/tenants.controller.js';
import { TenantsService } from './tenants/tenants.service.js';
import { TenantsStore } from './tenants/tenants.store.js';
import { LoginsService } from './users/logins.service.js';
import { User } from './users/user.entity.js';
import { UsersController } from './users/users.controller.js';
import { UsersService } from './users/users.service.js';
import { UsersStore } from './users/users.store.js';
import { BasicAccess } from './access/basic-access.js';

export const IdentityModule = featureModule('Identity', {
  entities: [
    User,
    Tenant,
    Role,
    Membership,
    Invitation,
    ServiceAccount,
    ApiKey,
    PasswordReset,
    SpentOperatorKey,
  ],
  providers: [
    Quotas,
    TenantsStore,
    Callers,
    CallersStore,
    KeyPrefilter,
    ServiceAccountsService,
    AccountKeys,
  ],
  api: {
    controllers: [
      UsersController,
      PasswordResetsController,
      KeysController,
      AccessKeysController,
      ServiceAccountsController,
      TenantsController,
      MembersController,
      RolesController,
      OperatorsController,
    ],
    providers: [
      { provide: APP_GUARD, useClass: AccessGuard },
      SignedAccess,
      BasicAccess,
      UsersService,
      UsersStore,
      LoginsService,
      PasswordResetsService,
      PasswordResetsStore,
      KeysService,
      AccessKeysService,
      ApiKeysStore,
      TenantsService,
      MembersService,
      MembershipsStore,
      InvitationsService,
      InvitationsStore,
      RolesService,
      OperatorsService,
      OperatorKeyInstaller,
      SpentOperatorKeysStore,
    ],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
