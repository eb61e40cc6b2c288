import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database, Handles, Installation, TENANT_DELETED } from '#platform';
import { Outboxes } from '#resources/topics';
import { inScope } from '../scope.js';
import type { Scope } from '../scope.js';
import { Channel, isBuiltIn } from './channel.entity.js';

@Injectable()
export class ChannelsStore {
  constructor(
    private readonly db: Database,
    private readonly installation: Installation,
    private readonly outboxes: Outboxes,
  ) {}

  private get channels() {
    return this.db.unscoped(Channel);
  }

  find(id: string): Promise<Channel | null> {
    return this.channels.findOneBy({ id });
  }

  /** The built-in one comes first, whether or not it has a row. */
  async of(scope: Scope): Promise<Channel[]> {
    const stored = await this.stored(scope);
    const others = stored.filter((channel) => !isBuiltIn(channel));
    return [stored.find(isBuiltIn) ?? this.builtInOf(scope), ...others];
  }

  /** As `of`, but all have rows, and stay as they are until the transaction ends. */
  async lock(scope: Scope): Promise<Channel[]> {
    await this.db.lockOne('alertChannels', scope ?? this.installation.id);
    const stored = await this.stored(scope);
    return stored.some(isBuiltIn) ? stored : [await this.insert(this.builtInOf(scope)), ...stored];
  }

  async insert(fields: Partial<Channel>): Promise<Channel> {
    const channel = this.channels.create(fields);
    await this.channels.insert(channel);
    await this.outboxes.create(channel.outbox, channel.id);
    return channel;
  }

  async update(channel: Channel, fields: Partial<Channel>): Promise<Channel> {
    await this.channels.update(channel.id, fields);
    return Object.assign(new Channel(), channel, fields);
  }

  async delete(channel: Channel): Promise<void> {
    await this.channels.delete(channel.id);
    await this.outboxes.delete(channel.outbox);
  }

  @Handles(TENANT_DELETED)
  async deleteAllOf(tenantId: string): Promise<void> {
    for (const channel of await this.stored(tenantId)) await this.delete(channel);
  }

  private stored(scope: Scope): Promise<Channel[]> {
    return this.channels.find({ where: inScope(scope), order: { position: 'ASC' } });
  }

  /** It has the id of its tenant or of the installation, which is known before it has a row. */
  private builtInOf(scope: Scope): Channel {
    const id = scope ?? this.installation.id;
    return this.channels.create({
      id,
      tenantId: scope,
      name: scope ? 'admins' : 'operators',
      type: 'mail',
      target: null,
      isEnabled: true,
      outbox: { id: randomUUID(), tenantId: scope },
    });
  }
}
