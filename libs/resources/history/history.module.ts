import { featureModule } from '#platform';
import { AuditEntry } from './audit-entry.entity.js';
import { EventFeed } from './event-feed.js';
import { Event } from './event.entity.js';
import { History } from './history.js';
import { HistoryController } from './history.controller.js';
import { HistoryStore } from './history.store.js';

export const HistoryModule = featureModule('History', {
  entities: [AuditEntry, Event],
  providers: [History, HistoryStore],
  api: { controllers: [HistoryController], providers: [EventFeed] },
});
