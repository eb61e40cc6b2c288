import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import type { ContainerSpec, CommittedImage } from '#drivers';
import { Database } from '#platform';
import { SecretValues } from '#resources/secrets';
import { Instance } from '../instance.entity.js';
import type { InstanceContext } from './instance-context.js';

const envOf = ({ config }: CommittedImage) => (config as { Env?: string[] | null }).Env ?? [];

const withEnv = (committedImage: CommittedImage, Env: string[]): CommittedImage => ({
  ...committedImage,
  config: { ...committedImage.config, Env },
});

/** A committed image's configuration is stored in the instance's row, where no secret may be. */
export function withoutSecrets(
  committedImage: CommittedImage,
  { secrets }: Instance,
): CommittedImage {
  const isSecret = (variable: string) => secrets.some(({ env }) => variable.startsWith(`${env}=`));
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
    private readonly values: SecretValues,
  ) {}

  /**
   * Call this while there is no container, so that the recorded versions are those of the next
   * container.
   */
  async environmentFor({
    instance,
    run,
  }: InstanceContext): Promise<Pick<ContainerSpec, 'env' | 'committedImage'>> {
    const { id, env, committedImage, secrets } = instance;
    if (secrets.length === 0)
      return { env: env ?? undefined, committedImage: committedImage ?? undefined };
    const { env: opened, versions: secretVersions } = await this.values.environmentOf(id);
    if (!isDeepStrictEqual(secretVersions, instance.secretVersions)) {
      await run.write(() => this.db.unscoped(Instance).update(id, { secretVersions }));
      instance.secretVersions = secretVersions;
    }
    return committedImage
      ? { committedImage: withEnv(committedImage, [...envOf(committedImage), ...opened]) }
      : { env: [...(env ?? []), ...opened] };
  }

  /** Whether a secret has had a new version since the instance's container was created. */
  async areOutdated({ id, secrets, secretVersions }: Instance): Promise<boolean> {
    if (secrets.length === 0) return false;
    return !isDeepStrictEqual(await this.values.versionsOf(id), secretVersions);
  }
}
