// Carries out a plan, or deletes a stack.
import { ApiError, unlessMissing } from '#client';
import type { Client } from '#client';
import { asFailure, EXIT, Failure } from '../failure.js';
import { operationAt } from '../remote/operations.js';
import { settle } from '../remote/waiting.js';
import type { Patience } from '../remote/waiting.js';
import type { Row } from '../terminal/print.js';
import { pathIn } from './entry.js';
import type { Entry, ValueSource } from './entry.js';
import { AUTOSCALER, KINDS } from './kinds.js';
import type { Kind } from './kinds.js';
import { AUTOSCALER_PATH, getterOf, valueOf } from './plan.js';
import type { Step } from './plan.js';
import { faultAt } from './stack.js';

export class Applier {
  /** Those that this has asked to be made, and whether it has changed any other. */
  private readonly made: Entry[] = [];
  private hasUpdated = false;

  constructor(
    private readonly client: Client,
    private readonly patience: Patience,
  ) {}

  /** Resolves to the resource. If it is refused or fails, what was made before it is deleted again. */
  async take({ entry, now, differences, isRetry }: Step): Promise<Row | undefined> {
    try {
      if (!now) return await this.create(entry);
      if (isRetry) return await this.retryRollout(entry, now);
      if (differences.length === 0) return now;
      const body = Object.fromEntries(differences.map(({ field, to }) => [field, to]));
      if (entry.kind === 'Secret') body.value = await valueOf(this.client, entry);
      return await this.update(entry, body);
    } catch (error) {
      throw await this.giveUp(entry, error);
    }
  }

  /** One that has gone already is no fault. */
  async delete(entry: Entry): Promise<void> {
    const { kind, fields } = entry;
    const path = kind === AUTOSCALER ? AUTOSCALER_PATH : getterOf(kind).path;
    await this.send(`DELETE ${path}`, entry).catch(unlessMissing);
    if (!(fields.value_from as ValueSource | undefined)?.api_key) return;
    const name = await this.keyNameOf(entry);
    const keys = await this.client.all('GET /auth/keys');
    for (const { id } of keys.filter((it) => it.name === name)) {
      await this.client.call('DELETE /auth/keys/{id}', { path: { id } });
    }
  }

  private async create(entry: Entry): Promise<Row | undefined> {
    const { kind } = entry;
    this.made.push(entry);
    if (kind === AUTOSCALER) return this.send(`PUT ${AUTOSCALER_PATH}`, entry, entry.fields);
    const { value_from: from, ...body } = entry.fields;
    if ((from as ValueSource | undefined)?.api_key) return this.keepNewKey(entry, body);
    if (from) body.value = await valueOf(this.client, entry);
    return this.send(`POST ${KINDS[kind].path}`, entry, body);
  }

  private async keepNewKey(entry: Entry, secret: Row): Promise<Row | undefined> {
    const { id, key } = await this.client.call('POST /auth/keys', {
      body: { name: await this.keyNameOf(entry) },
    });
    return this.send('POST /secrets', entry, { ...secret, value: key }).catch(
      async (error: unknown) => {
        if (error instanceof ApiError)
          await this.client.call('DELETE /auth/keys/{id}', { path: { id } });
        throw error;
      },
    );
  }

  /** A user's keys are listed across tenants, and the same stack may be in several. */
  private async keyNameOf({ fields }: Entry): Promise<string> {
    const { tenant_id: tenantId } = await this.client.call('GET /auth/me');
    return `${(fields.value_from as ValueSource).api_key ?? ''} (stack, ${tenantId.slice(0, 8)})`;
  }

  private async update(entry: Entry, body: Row): Promise<Row | undefined> {
    const { kind, fields } = entry;
    const hadUpdated = this.hasUpdated;
    this.hasUpdated = true;
    try {
      if (kind === AUTOSCALER) return await this.send(`PUT ${AUTOSCALER_PATH}`, entry, fields);
      return await this.send((KINDS[kind] as Kind).update ?? '', entry, body);
    } catch (error) {
      if (error instanceof ApiError) this.hasUpdated = hadUpdated;
      throw error;
    }
  }

  private retryRollout(entry: Entry, { template }: Row): Promise<Row | undefined> {
    this.hasUpdated = true;
    return this.send('PUT /autoscaling/groups/{id}/template', entry, template as Row);
  }

  private async send(route: string, { name, kind }: Entry, body?: Row): Promise<Row | undefined> {
    const operation = operationAt(route);
    const request = { path: { [operation.parameters[0] ?? '']: name }, body };
    // What comes later may need a database's address, or be in the way of a deletion.
    const isNeeded = operation.method === 'DELETE' || kind === 'Database' || kind === 'Cache';
    const patience = { ...this.patience, wait: this.patience.wait || isNeeded };
    return (await settle(this.client, operation, request, patience)) as Row | undefined;
  }

  private async giveUp(entry: Entry, error: unknown): Promise<unknown> {
    const failure = asFailure(error);
    if (!failure) return error;
    const [field = ''] = error instanceof ApiError ? Object.keys(error.fields) : [];
    const told = `${entry.placeOf(pathIn(field))}: ${failure.message}`;
    // What was refused was not made, and one of its name may be somebody else's.
    if (error instanceof ApiError && this.made.at(-1) === entry) this.made.pop();
    const mayYetSettle =
      failure.exitCode === EXIT.timedOut || failure.exitCode === EXIT.unreachable;
    if (mayYetSettle || this.hasUpdated) {
      return new Failure(
        `${told}\nWhat is listed above stands. Apply it again to go on.`,
        failure.exitCode,
      );
    }
    for (const it of this.made.toReversed()) {
      await this.delete(it).catch((left: unknown) => {
        const why = faultAt(
          it,
          [],
          `It was made, and could not be deleted again: ${asFailure(left)?.message ?? String(left)}`,
        );
        throw new Failure(`${told}\n${why}`, failure.exitCode);
      });
    }
    const undone =
      this.made.length > 0 ? 'What had been made is deleted again.' : 'Nothing was applied.';
    return new Failure(`${told}\n${undone}`, failure.exitCode);
  }
}
