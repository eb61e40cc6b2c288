import { Injectable } from '@nestjs/common';
import { DataKeys } from '#platform';
import { Dependencies } from '#resources/model';
import { purposeOf } from './secret-use.entity.js';
import { placeOf } from './secret-version.entity.js';
import type { Secret } from './secret.entity.js';
import { SecretsStore } from './secrets.store.js';
import type { ResolvedUse } from './secrets.store.js';

/** The version that each of a holder's variables stands for. */
export type Versions = Record<string, number>;

/**
 * Decrypts secrets, for a caller who may read them and for the reconcilers of resources that use
 * them.
 */
@Injectable()
export class SecretValues {
  constructor(
    private readonly store: SecretsStore,
    private readonly dataKeys: DataKeys,
    private readonly dependencies: Dependencies,
  ) {}

  async open({ id, tenantId }: Pick<Secret, 'id' | 'tenantId'>, version: number): Promise<string> {
    const sealedValue = await this.store.sealedValueOf({ id, tenantId }, version);
    return String((await this.dataKeys.of({ id, tenantId })).open(sealedValue, placeOf(version)));
  }

  /** The versions that `environmentOf` would give now. Nothing is decrypted. */
  async versionsOf(holderId: string): Promise<Versions> {
    return versionsIn(await this.store.resolveUsesOf(holderId));
  }

  /** `env` is a list of `NAME=value`. */
  async environmentOf(holderId: string): Promise<{ env: string[]; versions: Versions }> {
    const uses = await this.store.resolveUsesOf(holderId);
    const env: string[] = [];
    for (const use of uses) env.push(`${use.variable}=${await this.open(use, use.version)}`);
    return { env, versions: versionsIn(uses) };
  }

  /** The values of a holder's variables, by name. */
  async valuesOf(holderId: string): Promise<Map<string, string>> {
    const values = new Map<string, string>();
    for (const use of await this.store.resolveUsesOf(holderId)) {
      values.set(use.variable, await this.open(use, use.version));
    }
    return values;
  }

  /** For a resource that stays. Deleting a resource's row removes its uses. */
  async release(resourceId: string, holderId = resourceId): Promise<void> {
    await this.store.removeUsesOf(holderId);
    await this.dependencies.remove(resourceId, purposeOf({ resourceId, holderId }));
  }
}

const versionsIn = (uses: ResolvedUse[]): Versions =>
  Object.fromEntries(uses.map(({ variable, version }) => [variable, version]));
