import { APP_GUARD } from '@nestjs/core';
import { featureModule } from '#platform';
import { AccessGuard } from './access/access.guard.js';
import { Callers } from './access/callers.js';
import { KeyScreen } from './access/key-screen.js';
import { SignedAccess } from './access/signed-access.js';
import { AccessKeysController } from './keys/access-keys.controller.js';
import { AccessKeysService } from './keys/access-keys.service.js';
import { ApiKey } from './keys/api-key.entity.js';
import { KeysController } from './keys/keys.controller.js';
import { KeysService } from './keys/keys.service.js';
import { Invitation } from './members/invitation.entity.js';
import { InvitationsService } from './members/invitations.service.js';
import { MembersController } from './members/members.controller.js';
import { MembersService } from './members/members.service.js';
import { Membership } from './members/membership.entity.js';
import { FirstOperator } from './operators/first-operator.js';
import { OperatorsController } from './operators/operators.controller.js';
import { OperatorsService } from './operators/operators.service.js';
import { SpentOperatorKey } from './operators/spent-operator-key.entity.js';
import { PasswordReset } from './password-resets/password-reset.entity.js';
import { PasswordResetsController } from './password-resets/password-resets.controller.js';
import { PasswordResetsService } from './password-resets/password-resets.service.js';
import { Quotas } from './quotas/quotas.js';
import { Role } from './roles/role.entity.js';
import { RolesController } from './roles/roles.controller.js';
import { RolesService } from './roles/roles.service.js';
import { Tenant } from './tenants/tenant.entity.js';
import { TenantsController } from './tenants/tenants.controller.js';
import { TenantsService } from './tenants/tenants.service.js';
import { Logins } from './users/logins.js';
import { User } from './users/user.entity.js';
import { UsersController } from './users/users.controller.js';
import { UsersService } from './users/users.service.js';

export const IdentityModule = featureModule('Identity', {
  entities: [User, Tenant, Role, Membership, Invitation, ApiKey, PasswordReset, SpentOperatorKey],
  providers: [Quotas],
  api: {
    controllers: [
      ...[UsersController, PasswordResetsController, KeysController, AccessKeysController],
      ...[TenantsController, MembersController, RolesController, OperatorsController],
    ],
    providers: [
      { provide: APP_GUARD, useClass: AccessGuard },
      ...[
        Callers,
        KeyScreen,
        UsersService,
        Logins,
        PasswordResetsService,
        KeysService,
        TenantsService,
      ],
      ...[MembersService, InvitationsService, RolesService, OperatorsService, FirstOperator],
      ...[AccessKeysService, SignedAccess],
    ],
  },
  worker: async () => [
    (await import('./password-resets/reset-mail.reconciler.js')).ResetMailReconciler,
  ],
});
