import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import {
  ApiError,
  assertPermitted,
  beingDeleted,
  currentActor,
  Database,
  DataKeys,
  invalidField,
  quote,
} from '#platform';
import type { DataKey, Page, PageQuery } from '#platform';
import { Ledger } from '#reconcile';
import type { Change } from '#reconcile';
import { History } from '#resources/history';
import { deletionOf, nextGenerationOf } from '#resources/model';
import { LOG_PERMISSIONS, readableLogTypes } from '../log-types.js';
import type { LogType } from '../log-types.js';
import { DrainPositionsStore } from './drain-positions.store.js';
import type { CreateLogDrainDto, UpdateLogDrainDto } from './log-drain.dto.js';
import { LOG_DRAIN, LogDrain, TARGET_PLACE } from './log-drain.entity.js';
import type { DrainTarget } from './log-drain.entity.js';

const MAX_DRAINS = 5;
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
const OWN_HEADERS =
  /^(host|connection|keep-alive|upgrade|expect|te|transfer-encoding|content-.*)$/i;

function checkedHeaders(given: Record<string, string>): Record<string, string> {
  const headers = Object.entries(given).map(
    ([name, value]) => [name.trim(), value.trim()] as const,
  );
  for (const [name, value] of headers) {
    // Such a name is not quoted, since it may be a whole header with its value.
    if (!HEADER_NAME.test(name)) {
      throw invalidField(
        'headers',
        'has a name with a colon, a space or the like. Give each as Name=value',
      );
    }
    if (OWN_HEADERS.test(name))
      throw invalidField('headers', `cannot have one named ${quote(name)}`);
    if (!/^[ -~]*$/.test(value)) {
      throw invalidField(
        'headers',
        `has a value for ${quote(name)} that is not plain ASCII on one line`,
      );
    }
  }
  return Object.fromEntries(headers.map(([name, value]) => [name.toLowerCase(), value]));
}

function targetFieldsOf(target: DrainTarget, key: DataKey) {
  const { origin, pathname } = new URL(target.url);
  return {
    shownUrl: origin + pathname,
    headerNames: Object.keys(target.headers),
    sealedTarget: key.seal(target, TARGET_PLACE),
  };
}

/** Whoever says where a drain leads can read what it sends. */
function assertMayRead(types: LogType[]): void {
  assertPermitted('log:read');
  for (const type of types) assertPermitted(LOG_PERMISSIONS[type]);
  if (types.length === 0) throw new ApiError('FORBIDDEN', 'You may not read any type of log.');
}

@Injectable()
export class LogDrainsService {
  constructor(
    private readonly db: Database,
    private readonly dataKeys: DataKeys,
    private readonly positions: DrainPositionsStore,
    private readonly history: History,
    private readonly ledger: Ledger,
  ) {}

  private get drains() {
    return this.db.owned(LogDrain, 'log drain');
  }

  async create({
    name,
    url,
    headers = {},
    resource_types,
  }: CreateLogDrainDto): Promise<Change<LogDrain>> {
    const types = [...new Set(resource_types ?? readableLogTypes())];
    assertMayRead(types);
    const owner = { id: randomUUID(), tenantId: currentActor().tenantId };
    const target = { url, headers: checkedHeaders(headers) };
    await this.db.lockOne('logDrains', owner.tenantId);
    await this.drains.assertBelowLimit(MAX_DRAINS);
    const fields = targetFieldsOf(target, await this.dataKeys.create(owner));
    const drain = await this.drains.insert({ id: owner.id, name, types, ...fields });
    await this.positions.startAtEnd(drain);
    await this.history.record('log_drain.create', drain, { name, host: new URL(url).host, types });
    return this.ledger.change(LOG_DRAIN, LogDrain, drain);
  }

  list(query: PageQuery): Promise<Page<LogDrain>> {
    return this.drains.page(query);
  }

  get(ref: string): Promise<LogDrain> {
    return this.drains.get(ref);
  }

  async update(ref: string, request: UpdateLogDrainDto): Promise<Change<LogDrain>> {
    const drain = await this.drains.lock(ref);
    if (drain.deletedAt) throw beingDeleted('log drain', drain.name);
    assertMayRead(drain.types);
    const key = await this.dataKeys.of(drain);
    const before = key.open(drain.sealedTarget, TARGET_PLACE) as DrainTarget;
    const { url = before.url } = request;
    const keptHeaders = new URL(url).origin === new URL(before.url).origin ? before.headers : {};
    const target = { url, headers: checkedHeaders(request.headers ?? keptHeaders) };
    const change = { ...targetFieldsOf(target, key), ...nextGenerationOf(drain) };
    await this.drains.update(drain, {
      userId: currentActor().userId,
      statusReason: null,
      lastSentAt: null,
      ...change,
    });
    await this.history.record('log_drain.update', drain, {
      name: drain.name,
      host: new URL(url).host,
    });
    return this.ledger.change(LOG_DRAIN, LogDrain, drain);
  }

  async delete(ref: string): Promise<Change<LogDrain>> {
    const drain = await this.drains.lock(ref);
    await this.drains.update(drain, deletionOf(drain));
    await this.history.record('log_drain.delete', drain, { name: drain.name });
    return this.ledger.change(LOG_DRAIN, LogDrain, drain);
  }
}
