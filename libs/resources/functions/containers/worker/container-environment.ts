import { isDeepStrictEqual } from 'node:util';
import { VPC_API_ADDRESS } from '#platform';
import type { SecretValues } from '#resources/secrets';
import type { FunctionContainer } from '../container.entity.js';

const API_ADDRESSES = {
  CLOUDYARD_API_URL: `http://${VPC_API_ADDRESS}`,
  CLOUDYARD_SQS_URL: `http://${VPC_API_ADDRESS}/sqs`,
};

/** A container's environment variables, with the latest version of each secret. */
export class ContainerEnvironment {
  private opened: Awaited<ReturnType<SecretValues['environmentOf']>> = { env: [], versions: {} };
  /** Every secret value that the container's processes have been given, and so may print. */
  readonly secrets = new Set<string>();

  constructor(
    private readonly container: FunctionContainer,
    private readonly values: SecretValues,
  ) {}

  /**
   * The secret values of a call that an earlier worker began, whose versions this worker has not
   * seen.
   */
  secretsIn(env: Record<string, string>): string[] {
    return this.container.spec.variables.flatMap(
      ({ key, secret_ref }) => (secret_ref && env[key]) ?? [],
    );
  }

  async read(): Promise<Record<string, string>> {
    const { functionId, spec } = this.container;
    if (spec.variables.some(({ secret_ref }) => secret_ref)) {
      const isCurrent = isDeepStrictEqual(
        await this.values.versionsOf(functionId),
        this.opened.versions,
      );
      if (!isCurrent) this.opened = await this.values.environmentOf(functionId);
    }
    const entries = spec.variables.flatMap(({ key, value }): [string, string][] => {
      if (value !== undefined) return [[key, value]];
      const secret = this.opened.env
        .find((pair) => pair.startsWith(`${key}=`))
        ?.slice(key.length + 1);
      if (secret === undefined) return [];
      this.secrets.add(secret);
      return [[key, secret]];
    });
    return { ...API_ADDRESSES, ...Object.fromEntries(entries) };
  }
}
