import { isDeepStrictEqual } from 'node:util';
import { VPC_API_ADDRESS } from '#platform';
import type { SecretValues } from '#resources/secrets';
import type { FunctionContainer } from '../container.entity.js';

const API_ADDRESSES = {
  CLOUDYARD_API_URL: `http://${VPC_API_ADDRESS}`,
  CLOUDYARD_SQS_URL: `http://${VPC_API_ADDRESS}/sqs`,
};

/** A container's variables, with the latest version of each secret. */
export class Environment {
  private opened: Awaited<ReturnType<SecretValues['environmentOf']>> = { env: [], versions: {} };
  /** Every value that its processes have had, and so may print. */
  readonly secrets = new Set<string>();

  constructor(
    private readonly container: FunctionContainer,
    private readonly values: SecretValues,
  ) {}

  /** For a call that an earlier worker began, with versions that this one has never seen. */
  secretsIn(env: Record<string, string>): string[] {
    return this.container.blueprint.variables.flatMap((it) => (it.secret_ref && env[it.key]) ?? []);
  }

  async read(): Promise<Record<string, string>> {
    const { functionId, blueprint } = this.container;
    if (blueprint.variables.some((it) => it.secret_ref)) {
      const isCurrent = isDeepStrictEqual(
        await this.values.versionsOf(functionId),
        this.opened.versions,
      );
      if (!isCurrent) this.opened = await this.values.environmentOf(functionId);
    }
    const entries = blueprint.variables.flatMap(({ key, value }): [string, string][] => {
      if (value !== undefined) return [[key, value]];
      const secret = this.opened.env.find((it) => it.startsWith(`${key}=`))?.slice(key.length + 1);
      if (secret === undefined) return [];
      this.secrets.add(secret);
      return [[key, secret]];
    });
    return { ...API_ADDRESSES, ...Object.fromEntries(entries) };
  }
}
