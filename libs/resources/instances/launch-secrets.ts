import { Injectable } from '@nestjs/common';
import { DataKeys, invalidField, quote } from '#platform';
import { SecretsService } from '#resources/secrets';
import type { SecretHolder } from '#resources/secrets';
import { ENV_PLACE, Instance, LOGIN_PLACE } from './instance.entity.js';
import type { SecretReference } from './instance.entity.js';
import { RegistryAuthDto } from './launch.dto.js';
import type { LaunchDto } from './launch.dto.js';

/** Stores the confidential parts of a launch: registry credentials and references to secrets. */
@Injectable()
export class LaunchSecrets {
  constructor(
    private readonly dataKeys: DataKeys,
    private readonly secrets: SecretsService,
  ) {}

  /** This creates the instance's data key, so call it before any lock that other tenants need. */
  async seal(
    instance: Pick<Instance, 'id' | 'tenantId'>,
    login: RegistryAuthDto | undefined,
    variables: Record<string, string> = {},
  ): Promise<Partial<Instance>> {
    const sealedEnvNames = Object.keys(variables);
    if (!login && sealedEnvNames.length === 0) return {};
    const key = await this.dataKeys.create(instance);
    const env = Object.entries(variables).map(([name, value]) => `${name}=${value}`);
    return {
      sealedLogin: login && key.seal(login, LOGIN_PLACE),
      sealedEnv: env.length > 0 ? key.seal(env, ENV_PLACE) : null,
      sealedEnvNames,
    };
  }

  /** Keeps the secrets that a launch names from being deleted, until their holder releases them. */
  async addReferences(
    holder: SecretHolder,
    request: Pick<LaunchDto, 'env' | 'secrets'>,
  ): Promise<SecretReference[]> {
    const taken = new Set(request.env?.map((variable) => variable.split('=', 1)[0]));
    const references: SecretReference[] = [];
    for (const { env, secret_id: ref, version } of request.secrets) {
      if (taken.has(env)) {
        throw invalidField('secrets', `must not set ${env}, which is set already`);
      }
      taken.add(env);
      const use = { ...holder, variable: env, version: version ?? null };
      references.push({ env, secret_id: await this.secrets.addUse(ref, use), version });
    }
    return references;
  }

  /** The same for a launch's files. A file's path stands where a variable's name does. */
  async addFiles(
    holder: SecretHolder,
    { files }: Pick<LaunchDto, 'files'>,
  ): Promise<LaunchDto['files']> {
    if (!files) return undefined;
    const references: LaunchDto['files'] = [];
    for (const { path, secret_id: ref } of files) {
      if (references.some((it) => it.path === path)) {
        throw invalidField('files', `must not have two at ${quote(path)}`);
      }
      const use = { ...holder, variable: path, version: null };
      references.push({ path, secret_id: await this.secrets.addUse(ref, use) });
    }
    return references;
  }
}
