import { featureModule } from '#platform';
import { UsageHistoryController } from './history/history.controller.js';
import { UsageHalfHour, UsageMinute, UsageResource } from './history/history.entity.js';
import { UsageHistoryService } from './history/history.service.js';
import { UsageHistoryStore } from './history/history.store.js';
import { UsageClock, UsageMonth } from './reports/report.entity.js';
import { UsageReportsController } from './reports/reports.controller.js';
import { ReportsService } from './reports/reports.service.js';
import { ReportsStore } from './reports/reports.store.js';

export const UsageModule = featureModule('Usage', {
  entities: [UsageResource, UsageMinute, UsageHalfHour, UsageMonth, UsageClock],
  providers: [UsageHistoryStore, ReportsStore],
  api: {
    controllers: [UsageHistoryController, UsageReportsController],
    providers: [UsageHistoryService, ReportsService],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
