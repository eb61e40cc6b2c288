import { isUUID } from 'class-validator';
import { Raw } from 'typeorm';
import type {
  DeepPartial,
  FindOneOptions,
  FindOptionsWhere,
  QueryDeepPartialEntity,
  Repository,
} from 'typeorm';
import type { Actor } from '../context/context.js';
import { ApiError, notFound, quote } from '../errors/errors.js';
import type { ErrorType } from '../errors/errors.js';
import { brokenConstraint } from './failures.js';
import { TenantScoped } from './owned.entity.js';
import type { Listed } from './owned.entity.js';
import { pageOf } from './paging.js';
import type { Page, PageOptions, PageQuery } from './paging.js';
import { FOR_UPDATE } from './row-locks.js';
import type { RowReader } from './row-reader.js';

type Fields<Row> = Partial<Omit<Row, Exclude<keyof Listed, 'id'> | 'tenantId'>>;

interface RowScope<Row> {
  actor: Pick<Actor, 'tenantId' | 'userId'>;
  noun: string;
  notFoundType?: ErrorType;
  subset?: FindOptionsWhere<Row>;
  /** Set only outside a transaction. */
  reader?: RowReader<Row>;
}

/** Matches a name, whatever its letter case. */
export const namedLike = (name: string) =>
  Raw((column) => `lower(${column}) = lower(:name)`, { name });

/**
 * One tenant's rows of one table. Every statement filters by the tenant, so no caller can forget
 * to.
 */
export class TenantRows<Row extends TenantScoped> {
  constructor(
    private readonly table: Repository<Row>,
    private readonly rowScope: RowScope<Row>,
  ) {}

  /** Narrows to a subset, for a table that holds more than one kind of resource. */
  within(subset: FindOptionsWhere<Row>): TenantRows<Row> {
    return new TenantRows(this.table, { ...this.rowScope, subset });
  }

  /** Finds a row by id, or by name if the table has names. Another tenant's row is a 404 too. */
  async get(ref: string): Promise<Row> {
    return (await this.lookUp(ref)) ?? this.throwNotFound(ref);
  }

  /** As `get`, and locks the row until the transaction ends. */
  async lock(ref: string): Promise<Row> {
    return (await this.lookUp(ref, { lock: FOR_UPDATE })) ?? this.throwNotFound(ref);
  }

  /** As `get`, but undefined if there is none. */
  async lookUp(given: string, options?: FindOneOptions<Row>): Promise<Row | undefined> {
    const ref = given.trim();
    const isId = isUUID(ref, 'loose');
    const { reader, subset, actor } = this.rowScope;
    if (isId && reader && !subset && !options)
      return reader.read({ id: ref, tenantId: actor.tenantId });
    const where = isId ? this.byId(ref) : this.byName(ref);
    return (where && (await this.table.findOne({ ...options, where }))) ?? undefined;
  }

  find(where: FindOptionsWhere<Row> = {}): Promise<Row[]> {
    return this.table.findBy(this.scope(where));
  }

  count(where: FindOptionsWhere<Row> = {}): Promise<number> {
    return this.table.countBy(this.scope(where));
  }

  page(query: PageQuery, options: PageOptions<Row> = {}): Promise<Page<Row>> {
    return pageOf(this.table, query, { ...options, where: this.scope(options.where ?? {}) });
  }

  /**
   * Refuses when the tenant already has `limit` rows. Call this under a lock that every creator of
   * such rows takes.
   */
  async assertBelowLimit(limit: number, where: FindOptionsWhere<Row> = {}): Promise<void> {
    if ((await this.count(where)) < limit) return;
    const message = `The limit of ${limit} ${this.rowScope.noun}s is reached. Delete one to make room.`;
    throw new ApiError('RESOURCE_LIMIT_EXCEEDED', message, { limit });
  }

  async insert(fields: Fields<Row>): Promise<Row> {
    const { tenantId, userId } = this.rowScope.actor;
    const row = this.table.create({ userId, ...fields, tenantId } as unknown as DeepPartial<Row>);
    // TypeORM merges the generated columns into `row`.
    await this.refuseDuplicateName(fields, this.table.insert(row as QueryDeepPartialEntity<Row>));
    return row;
  }

  async update(row: Row, fields: Fields<Row>): Promise<Row> {
    const changes = { ...fields, updatedAt: new Date() };
    const updating = this.table.update(this.byId(row.id), changes as QueryDeepPartialEntity<Row>);
    await this.refuseDuplicateName(fields, updating);
    return Object.assign(row, changes);
  }

  async delete(row: Row): Promise<void> {
    await this.table.delete(this.byId(row.id));
  }

  private throwNotFound(ref: string): never {
    throw notFound(this.rowScope.noun, ref, this.rowScope.notFoundType);
  }

  private byId(id: string) {
    return this.scope({ id });
  }

  private byName(name: string) {
    if (!this.table.metadata.findColumnWithPropertyName('name')) return undefined;
    return this.scope({ name: namedLike(name) });
  }

  private scope(where: object): FindOptionsWhere<Row> {
    const { subset, actor } = this.rowScope;
    return { ...where, ...subset, tenantId: actor.tenantId } as FindOptionsWhere<Row>;
  }

  private async refuseDuplicateName(fields: object, write: Promise<unknown>): Promise<void> {
    try {
      await write;
    } catch (error) {
      if (!brokenConstraint(error)?.endsWith('_name_key') || !('name' in fields)) throw error;
      const message = `Another ${this.rowScope.noun} is named ${quote(String(fields.name))}. Choose a different name.`;
      throw new ApiError('CONFLICT', message, { fields: { name: 'is taken' } });
    }
  }
}
