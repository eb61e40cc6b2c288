import { APP_GUARD } from '@nestjs/core';
import { featureModule, TenantData } from '#platform';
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
import { UserAdminController } from './operators/user-admin.controller.js';
import { UserAdminService } from './operators/user-admin.service.js';
import { UserDeletion } from './operators/user-deletion.js';
import { PolicyController } from './policy/policy.controller.js';
import { AccessPolicy } from './policy/policy.entity.js';
import { PolicyStore } from './policy/policy.store.js';
import { SecondFactor } from './second-factors/second-factor.entity.js';
import { SecondFactors } from './second-factors/second-factors.js';
import { SecondFactorsStore } from './second-factors/second-factors.store.js';
import { TotpController } from './second-factors/totp.controller.js';
import { TotpService } from './second-factors/totp.service.js';
import { OidcProvider } from './sso/oidc-provider.js';
import { SsoAccounts } from './sso/sso-accounts.js';
import { SsoController } from './sso/sso.controller.js';
import { SsoAttempt, SsoLink } from './sso/sso.entity.js';
import { SsoService } from './sso/sso.service.js';
import { SsoStore } from './sso/sso.store.js';
import { TenantDeletion } from './tenants/tenant-deletion.js';
import { AccountHistory } from './users/account-history.js';
import { ActorsStore } from './users/actors.store.js';
import { FormerActor } from './users/former-actor.entity.js';
import { DirectoryStore } from './members/directory.store.js';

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
    AccessPolicy,
    FormerActor,
    SecondFactor,
    SsoLink,
    SsoAttempt,
  ],
  providers: [
    Quotas,
    TenantsStore,
    Callers,
    CallersStore,
    KeyPrefilter,
    ServiceAccountsService,
    AccountKeys,
    ActorsStore,
    DirectoryStore,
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
      UserAdminController,
      PolicyController,
      TotpController,
      SsoController,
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
      TenantData,
      PolicyStore,
      AccountHistory,
      TenantDeletion,
      UserAdminService,
      UserDeletion,
      SecondFactors,
      SecondFactorsStore,
      TotpService,
      OidcProvider,
      SsoAccounts,
      SsoService,
      SsoStore,
    ],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
