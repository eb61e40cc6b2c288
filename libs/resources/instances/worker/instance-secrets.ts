import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import type { ContainerSpec, CommittedImage } from '#drivers';
import { Database, DataKeys } from '#platform';
import { SecretValues } from '#resources/secrets';
import { ENV_PLACE, Instance, secretVariablesOf } from '../instance.entity.js';
import type { InstanceContext } from './instance-context.js';

const envOf = ({ config }: CommittedImage) => (config as { Env?: string[] | null }).Env ?? [];

const withEnv = (committedImage: CommittedImage, Env: string[]): CommittedImage => ({
  ...committedImage,
  config: { ...committedImage.config, Env },
});

/** A committed image's configuration is stored in the instance's row, where no secret may be. */
export function withoutSecrets(committedImage: CommittedImage, instance: Instance): CommittedImage {
  const names = secretVariablesOf(instance);
  const isSecret = (variable: string) => names.some((name) => variable.startsWith(`${name}=`));
  return withEnv(
    committedImage,
    envOf(committedImage).filter((variable) => !isSecret(variable)),
  );
}

/**
 * The first release committed containers with their secrets. Recreating the container replaces such
 * an image.
 */
export const hasSecretsInImage = ({ secrets, committedImage }: Instance): boolean =>
  secrets.length > 0 && committedImage !== null && !committedImage.isFlat;

/** Adds an instance's secrets to the environment of its container, when that is created. */
@Injectable()
export class InstanceSecrets {
  constructor(
    private readonly db: Database,
    private readonly dataKeys: DataKeys,
    private readonly values: SecretValues,
  ) {}

  /**
   * Call this while there is no container, so that the recorded versions are those of the next
   * container.
   */
  async environmentFor(
    context: InstanceContext,
  ): Promise<Pick<ContainerSpec, 'env' | 'committedImage'>> {
    const { env, committedImage } = context.instance;
    const opened = [...(await this.openSecrets(context)), ...(await this.openSealed(context))];
    if (opened.length === 0) {
      return { env: env ?? undefined, committedImage: committedImage ?? undefined };
    }
    return committedImage
      ? { committedImage: withEnv(committedImage, [...envOf(committedImage), ...opened]) }
      : { env: [...(env ?? []), ...opened] };
  }

  /** Whether a secret has had a new version since the instance's container was created. */
  async areOutdated({ id, secrets, files, secretVersions }: Instance): Promise<boolean> {
    if (secrets.length + files.length === 0) return false;
    return !isDeepStrictEqual(await this.values.versionsOf(id), secretVersions);
  }

  /** The text of each of the instance's files, by path. */
  async filesOf({ id, files }: Instance): Promise<Record<string, string>> {
    const values = await this.values.valuesOf(id);
    return Object.fromEntries(files.map(({ path }) => [path, values.get(path) ?? '']));
  }

  private async openSecrets({ instance, run }: InstanceContext): Promise<string[]> {
    if (instance.secrets.length + instance.files.length === 0) return [];
    const { env, versions: secretVersions } = await this.values.environmentOf(instance.id);
    if (!isDeepStrictEqual(secretVersions, instance.secretVersions)) {
      await run.write(() => this.db.unscoped(Instance).update(instance.id, { secretVersions }));
      instance.secretVersions = secretVersions;
    }
    return env.filter((variable) => !variable.startsWith('/'));
  }

  private async openSealed({ instance }: InstanceContext): Promise<string[]> {
    if (!instance.sealedEnv) return [];
    return (await this.dataKeys.of(instance)).open(instance.sealedEnv, ENV_PLACE) as string[];
  }
}
