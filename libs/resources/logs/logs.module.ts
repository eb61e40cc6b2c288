import { featureModule } from '#platform';
import { DrainPositionsStore } from './drains/drain-positions.store.js';
import { DrainPosition, LogDrain } from './drains/log-drain.entity.js';
import { LogDrainsController } from './drains/log-drains.controller.js';
import { LogDrainsService } from './drains/log-drains.service.js';
import { FreshLines } from './fresh-lines.js';
import { LogEntries } from './log-entries.js';
import { LogSegment } from './log-segment.entity.js';
import { LogSource } from './log-source.entity.js';
import { LogWriter } from './log-writer.js';
import { Log } from './log.entity.js';
import { LogsController } from './logs.controller.js';
import { LogsStore } from './logs.store.js';
import { LogSettingsController } from './retention/log-settings.controller.js';
import { LogSettings } from './retention/log-settings.entity.js';
import { LogSettingsService } from './retention/log-settings.service.js';
import { LogSettingsStore } from './retention/log-settings.store.js';
import { ScanThreads } from './scan-threads.js';
import { LogFeed } from './search/log-feed.js';
import { LogScopes } from './search/log-scope.js';
import { LogSearch } from './search/log-search.js';
import { SegmentScanner } from './search/segment-scanner.js';
import { SegmentReader } from './segment-reader.js';
import { SegmentsStore } from './segments.store.js';
import { SourcesStore } from './sources.store.js';
import { TenantLogs } from './retention/tenant-logs.js';

export const LogsModule = featureModule('Logs', {
  entities: [Log, LogSource, LogSegment, LogSettings, LogDrain, DrainPosition],
  providers: [
    LogsStore,
    SourcesStore,
    SegmentsStore,
    LogSettingsStore,
    DrainPositionsStore,
    LogWriter,
    SegmentReader,
    LogEntries,
    TenantLogs,
  ],
  api: {
    controllers: [LogsController, LogSettingsController, LogDrainsController],
    providers: [
      LogScopes,
      LogSearch,
      LogFeed,
      FreshLines,
      SegmentScanner,
      ScanThreads,
      LogSettingsService,
      LogDrainsService,
    ],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
