import { Injectable } from '@nestjs/common';
import { MoreThan } from 'typeorm';
import {
  actingAs,
  currentActor,
  Database,
  DAY_MS,
  fromNow,
  hashToken,
  invalidField,
  newToken,
} from '#platform';
import type { Page, PageQuery } from '#platform';
import { History } from '#resources/history';
import { Quotas } from '../quotas/quotas.js';
import { RolesService } from '../roles/roles.service.js';
import { User } from '../users/user.entity.js';
import { UsersStore } from '../users/users.store.js';
import { Invitation } from './invitation.entity.js';
import { InvitationsStore } from './invitations.store.js';
import { presentInvitation } from './member.dto.js';
import type { AddMemberDto, InvitationDto } from './member.dto.js';
import { MembersService } from './members.service.js';

const MAX_OPEN_INVITATIONS = 200;
const INVITATION_DAYS = 7;

const unexpired = () => ({ expiresAt: MoreThan(new Date()) });

@Injectable()
export class InvitationsService {
  constructor(
    private readonly db: Database,
    private readonly store: InvitationsStore,
    private readonly users: UsersStore,
    private readonly roles: RolesService,
    private readonly members: MembersService,
    private readonly quotas: Quotas,
    private readonly history: History,
  ) {}

  private get invitations() {
    return this.db.owned(Invitation, 'invitation');
  }

  async create({ email, role: roleRef }: AddMemberDto): Promise<InvitationDto> {
    const role = await this.roles.getGrantable(roleRef);
    await this.quotas.lock();
    await this.invitations.assertBelowLimit(MAX_OPEN_INVITATIONS, unexpired());
    const token = newToken('cyi');
    const invitation = await this.invitations.insert({
      email,
      roleId: role.id,
      tokenHash: hashToken(token),
      expiresAt: fromNow(INVITATION_DAYS * DAY_MS),
    });
    await this.history.record('invitation.create', invitation, { email, role: role.name });
    return { ...presentInvitation(invitation), token };
  }

  list(query: PageQuery): Promise<Page<Invitation>> {
    return this.invitations.page(query, { where: unexpired() });
  }

  async withdraw(id: string): Promise<void> {
    const invitation = await this.invitations.lock(id);
    await this.invitations.delete(invitation);
    await this.history.record('invitation.delete', invitation, { email: invitation.email });
  }

  /** For a user who has an account already. Resolves to the tenant that they have joined. */
  async accept(token: string): Promise<string> {
    const user = await this.users.get(currentActor().userId);
    const invitation = await this.lockByToken(token, user.email, 'token');
    await this.redeem(invitation, user);
    return invitation.tenantId;
  }

  async lockByToken(token: string, email: string, field = 'invitation_token'): Promise<Invitation> {
    const invitation = await this.store.lockByToken(token, email);
    if (invitation) return invitation;
    throw invalidField(field, 'is wrong, used, expired, or made for another email address');
  }

  redeem(invitation: Invitation, user: User): Promise<void> {
    return actingAs(user.id, invitation.tenantId, async () => {
      await this.invitations.delete(invitation);
      await this.members.join(user, await this.roles.get(invitation.roleId));
    });
  }
}
