import { Injectable } from '@nestjs/common';
import { Database } from '#platform';
import { SecretUse } from './secret-use.entity.js';
import { SecretVersion } from './secret-version.entity.js';
import { Secret } from './secret.entity.js';

/** A variable, with the secret and the version that give its value. */
export interface ResolvedUse {
  variable: string;
  id: string;
  tenantId: string;
  version: number;
}

@Injectable()
export class SecretsStore {
  constructor(private readonly db: Database) {}

  private get uses() {
    return this.db.unscoped(SecretUse);
  }

  async sealedValueOf(
    { id, tenantId }: Pick<Secret, 'id' | 'tenantId'>,
    version: number,
  ): Promise<Buffer> {
    const { sealedValue } = await this.db.unscoped(SecretVersion).findOneOrFail({
      where: { secretId: id, tenantId, version },
      select: { id: true, sealedValue: true },
    });
    return sealedValue;
  }

  /** Leaves `updated_at` as it is, since a read is no change. */
  async recordAccess(id: string, at: Date): Promise<void> {
    await this.db.query('UPDATE secrets SET last_accessed_at = $2 WHERE id = $1', [id, at]);
  }

  resolveUsesOf(holderId: string): Promise<ResolvedUse[]> {
    return this.db.query<ResolvedUse>(
      `SELECT variable, id, tenant_id AS "tenantId", coalesce(use.version, secrets.version) AS version
       FROM secret_uses use JOIN secrets ON id = secret_id WHERE holder_id = $1 ORDER BY variable`,
      [holderId],
    );
  }

  usesOfVersion(secretId: string, version: number): Promise<SecretUse[]> {
    return this.uses.findBy({ secretId, version });
  }

  async addUse(use: SecretUse): Promise<void> {
    await this.uses.insert(use);
  }

  async removeUsesOf(holderId: string): Promise<void> {
    await this.uses.delete({ holderId });
  }
}
