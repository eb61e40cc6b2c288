import { Injectable } from '@nestjs/common';
import { Database, DataKeys } from '#platform';
import { Dependencies } from '#resources/model';
import { purposeOf, SecretUse } from './secret-use.entity.js';
import { placeOf, SecretVersion } from './secret-version.entity.js';
import type { Secret } from './secret.entity.js';

/** The version that each of a holder's variables stands for. */
export type Versions = Record<string, number>;

interface Resolved {
  variable: string;
  id: string;
  tenantId: string;
  version: number;
}

/** Opens secrets, for a caller who may read them and for the workers of what refers to them. */
@Injectable()
export class SecretValues {
  constructor(
    private readonly db: Database,
    private readonly dataKeys: DataKeys,
    private readonly dependencies: Dependencies,
  ) {}

  async open({ id, tenantId }: Pick<Secret, 'id' | 'tenantId'>, version: number): Promise<string> {
    const { sealedValue } = await this.db.unscoped(SecretVersion).findOneOrFail({
      where: { secretId: id, tenantId, version },
      select: { id: true, sealedValue: true },
    });
    return String((await this.dataKeys.of({ id, tenantId })).open(sealedValue, placeOf(version)));
  }

  /** What `environmentOf` would give now. It opens nothing. */
  async versionsOf(holderId: string): Promise<Versions> {
    return versionsIn(await this.resolve(holderId));
  }

  /** `env` is a list of `NAME=value`. */
  async environmentOf(holderId: string): Promise<{ env: string[]; versions: Versions }> {
    const uses = await this.resolve(holderId);
    const env: string[] = [];
    for (const use of uses) env.push(`${use.variable}=${await this.open(use, use.version)}`);
    return { env, versions: versionsIn(uses) };
  }

  /** For a resource that stays. One that is dropped lets go of its secrets by foreign key. */
  async release(resourceId: string, holderId = resourceId): Promise<void> {
    await this.db.unscoped(SecretUse).delete({ holderId });
    await this.dependencies.remove(resourceId, purposeOf({ resourceId, holderId }));
  }

  private resolve(holderId: string): Promise<Resolved[]> {
    return this.db.query<Resolved>(
      `SELECT variable, id, tenant_id AS "tenantId", coalesce(use.version, secrets.version) AS version
       FROM secret_uses use JOIN secrets ON id = secret_id WHERE holder_id = $1 ORDER BY variable`,
      [holderId],
    );
  }
}

const versionsIn = (uses: Resolved[]): Versions =>
  Object.fromEntries(uses.map(({ variable, version }) => [variable, version]));
