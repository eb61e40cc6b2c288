// Carries out a plan, or deletes a stack.
import { ApiError, unlessMissing } from '#client';
import type { Client } from '#client';
import { asFailure, EXIT, Failure } from '../failure.js';
import { operationAt } from '../remote/operations.js';
import { settle } from '../remote/waiting.js';
import type { WaitOptions } from '../remote/waiting.js';
import type { Row } from '../terminal/print.js';
import { pathIn } from './entry.js';
import type { Entry, ValueSource } from './entry.js';
import { AUTOSCALER, getterOf, KINDS } from './kinds.js';
import type { Kind } from './kinds.js';
import { AUTOSCALER_PATH, valueOf } from './plan.js';
import type { Step } from './plan.js';
import { faultAt } from './read-stack.js';

export class Applier {
  /** The resources that this run has tried to create, and whether it has updated any other. */
  private readonly created: Entry[] = [];
  private hasUpdated = false;

  constructor(
    private readonly client: Client,
    private readonly waiting: WaitOptions,
  ) {}

  /**
   * Applies one step, and resolves to the resource. If the step is refused or fails, the resources
   * created before it are deleted again.
   */
  async apply({ entry, current, differences, isRetry }: Step): Promise<Row | undefined> {
    try {
      if (!current) return await this.create(entry);
      if (isRetry) return await this.retryRollout(entry, current);
      if (differences.length === 0) return current;
      const body = Object.fromEntries(differences.map(({ field, to }) => [field, to]));
      if (entry.kind === 'Secret') body.value = await valueOf(this.client, entry);
      return await this.update(entry, body);
    } catch (error) {
      throw await this.rollBack(entry, error);
    }
  }

  /** Deleting a resource that is already gone is not an error. */
  async delete(entry: Entry): Promise<void> {
    const { kind, fields } = entry;
    const path = kind === AUTOSCALER ? AUTOSCALER_PATH : getterOf(kind).path;
    await this.send(`DELETE ${path}`, entry).catch(unlessMissing);
    const label = (fields.value_from as ValueSource | undefined)?.api_key;
    if (!label) return;
    const name = await this.keyNameOf(label);
    const keys = await this.client.all('GET /auth/keys');
    for (const { id } of keys.filter((it) => it.name === name)) {
      await this.client.call('DELETE /auth/keys/{id}', { path: { id } });
    }
  }

  private async create(entry: Entry): Promise<Row | undefined> {
    const { kind } = entry;
    this.created.push(entry);
    if (kind === AUTOSCALER) return this.send(`PUT ${AUTOSCALER_PATH}`, entry, entry.fields);
    const { value_from: from, ...body } = entry.fields;
    const keyLabel = (from as ValueSource | undefined)?.api_key;
    if (keyLabel) return this.createKeyAndSecret(entry, keyLabel, body);
    if (from) body.value = await valueOf(this.client, entry);
    return this.send(`POST ${KINDS[kind].path}`, entry, body);
  }

  private async createKeyAndSecret(
    entry: Entry,
    label: string,
    secret: Row,
  ): Promise<Row | undefined> {
    const { id, key } = await this.client.call('POST /auth/keys', {
      body: { name: await this.keyNameOf(label) },
    });
    return this.send('POST /secrets', entry, { ...secret, value: key }).catch(
      async (error: unknown) => {
        if (error instanceof ApiError)
          await this.client.call('DELETE /auth/keys/{id}', { path: { id } });
        throw error;
      },
    );
  }

  /**
   * The name includes the tenant, because a user's keys are listed across tenants and the same
   * stack may be in several.
   */
  private async keyNameOf(label: string): Promise<string> {
    const { tenant_id: tenantId } = await this.client.call('GET /auth/me');
    return `${label} (stack, ${tenantId.slice(0, 8)})`;
  }

  private async update(entry: Entry, body: Row): Promise<Row | undefined> {
    const { kind, fields } = entry;
    const hadUpdated = this.hasUpdated;
    this.hasUpdated = true;
    try {
      if (kind === AUTOSCALER) return await this.send(`PUT ${AUTOSCALER_PATH}`, entry, fields);
      const { update: route } = KINDS[kind] as Kind;
      if (!route) throw new Error(`The plan changes a ${kind}, which has no route for that.`);
      return await this.send(route, entry, body);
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
    const [idParameter] = operation.parameters;
    const request = { path: idParameter ? { [idParameter]: name } : {}, body };
    // These are always waited for: a later step may need a database's address, or need a deletion
    // to have finished.
    const mustWait = operation.method === 'DELETE' || kind === 'Database' || kind === 'Cache';
    const waiting = { ...this.waiting, wait: this.waiting.wait || mustWait };
    return (await settle(this.client, operation, request, waiting)) as Row | undefined;
  }

  private async rollBack(entry: Entry, error: unknown): Promise<unknown> {
    const failure = asFailure(error);
    if (!failure) return error;
    const [field = ''] = error instanceof ApiError ? Object.keys(error.fields) : [];
    const message = `${entry.locationOf(pathIn(field))}: ${failure.message}`;
    // A refused resource was not created, and an existing one with its name may be somebody else's.
    if (error instanceof ApiError && this.created.at(-1) === entry) this.created.pop();
    const mayStillSucceed =
      failure.exitCode === EXIT.timedOut || failure.exitCode === EXIT.unreachable;
    if (mayStillSucceed || this.hasUpdated) {
      return new Failure(
        `${message}\nThe changes listed above remain. Apply the file again to continue.`,
        failure.exitCode,
      );
    }
    for (const it of this.created.toReversed()) {
      await this.delete(it).catch((deleteError: unknown) => {
        const why = faultAt(
          it,
          [],
          `This resource was created, and could not be deleted again: ${asFailure(deleteError)?.message ?? String(deleteError)}`,
        );
        throw new Failure(`${message}\n${why}`, failure.exitCode);
      });
    }
    const undone =
      this.created.length > 0
        ? 'The resources that had been created are deleted again.'
        : 'Nothing was applied.';
    return new Failure(`${message}\n${undone}`, failure.exitCode);
  }
}
