import { Injectable } from '@nestjs/common';
import { invalidField } from '#platform';
import { SecretsService, SecretValues } from '#resources/secrets';
import type { VariableDto } from './function.dto.js';
import type { Variable } from './function.entity.js';

const MAX_BYTES = 64 * 1024;
const RESERVED = ['PAYLOAD', 'CLOUDYARD_CHANNEL'];

/** Checks a function's variables, and keeps the secrets that they name from being deleted. */
@Injectable()
export class FunctionVariables {
  constructor(
    private readonly secrets: SecretsService,
    private readonly values: SecretValues,
  ) {}

  async replace(functionId: string, given: VariableDto[]): Promise<Variable[]> {
    assertValid(given);
    await this.values.release(functionId);
    const holder = { resourceId: functionId, holderId: functionId, version: null };
    const variables: Variable[] = [];
    for (const { key, value, secret_ref: ref } of given) {
      const name = ref?.replace(/^@/, '');
      if (name !== undefined) await this.secrets.addUse(name, { ...holder, variable: key });
      variables.push(name === undefined ? { key, value } : { key, secret_ref: `@${name}` });
    }
    return variables;
  }
}

function assertValid(given: VariableDto[]): void {
  const refuse = (fault: string) => invalidField('env_vars', fault);
  let bytes = 0;
  for (const [at, { key, value, secret_ref: ref }] of given.entries()) {
    if (RESERVED.includes(key)) throw refuse(`must not set ${key}, which is set for each call`);
    if (given.findIndex((other) => other.key === key) < at)
      throw refuse(`must not set ${key} twice`);
    if (value && ref) throw refuse(`must give ${key} a value or a secret_ref, not both`);
    if (value === undefined && !ref) throw refuse(`must give ${key} a value or a secret_ref`);
    bytes += Buffer.byteLength(key + (value ?? ''));
  }
  if (bytes > MAX_BYTES) throw refuse(`is ${bytes} bytes, and the limit is ${MAX_BYTES}`);
}
