import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import type { ContainerSpec, CommittedImage } from '#drivers';
import { Database } from '#platform';
import { SecretValues } from '#resources/secrets';
import { Instance } from '../instance.entity.js';
import type { Plan } from './plan.js';

const envOf = ({ config }: CommittedImage) => (config as { Env?: string[] | null }).Env ?? [];

const withEnv = (committedImage: CommittedImage, Env: string[]): CommittedImage => ({
  ...committedImage,
  config: { ...committedImage.config, Env },
});

/** A keepsake is stored in the instance's row, where no secret may be. */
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

/** The first release committed containers, secrets and all. Making one anew replaces those images. */
export const hasSecretsInImage = ({ secrets, committedImage }: Instance): boolean =>
  secrets.length > 0 && committedImage !== null && !committedImage.isFlat;

/** Puts an instance's secrets in the environment of its container, as that is made. */
@Injectable()
export class InstanceSecrets {
  constructor(
    private readonly db: Database,
    private readonly values: SecretValues,
  ) {}

  /** Call it while there is no container, so that the versions on record are the next one's. */
  async environmentFor({
    instance,
    run,
  }: Plan): Promise<Pick<ContainerSpec, 'env' | 'committedImage'>> {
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

  /** Whether a secret has had a new version since its container was made. */
  async areOutdated({ id, secrets, secretVersions }: Instance): Promise<boolean> {
    if (secrets.length === 0) return false;
    return !isDeepStrictEqual(await this.values.versionsOf(id), secretVersions);
  }
}
