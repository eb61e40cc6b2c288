import { Injectable } from '@nestjs/common';
import { Ledger } from '#reconcile';
import { Additions } from '../../../additions/additions.js';
import { Credentials } from '../../../connections/credentials.js';
import { LentLoginsStore } from '../../../connections/lent-logins.store.js';
import { LOGIN_EXPIRY } from '../../../replica-set.entity.js';
import type { ReplicaSet } from '../../../replica-set.entity.js';

/** Gives a restored copy its source's logins and roles, so that the source's connection strings work there. */
@Injectable()
export class LoginTransfer {
  constructor(
    private readonly ledger: Ledger,
    private readonly credentials: Credentials,
    private readonly additions: Additions,
    private readonly lent: LentLoginsStore,
  ) {}

  /** Both sets are locked. Resolves to the columns to write for each. The source gets the copy's login. */
  async exchange(source: ReplicaSet, copy: ReplicaSet) {
    await this.lent.move(source.id, copy.id);
    for (const set of [source, copy]) await this.ledger.request(LOGIN_EXPIRY, set);
    const roles = await this.additions.rolesFor(copy, source);
    return {
      ofSource: await this.loginsFor(source, copy),
      ofCopy: {
        ...(await this.loginsFor(copy, source)),
        addedRoles: roles,
      },
    };
  }

  private async loginsFor(set: ReplicaSet, from: ReplicaSet): Promise<Partial<ReplicaSet>> {
    const { isRotating, loginVersion, loginGraceSeconds, previousLoginUntil } = from;
    const credentials = await this.credentials.seal(set, await this.credentials.open(from));
    return { credentials, isRotating, loginVersion, loginGraceSeconds, previousLoginUntil };
  }
}
