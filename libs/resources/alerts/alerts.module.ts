import { featureModule } from '#platform';
import { Alert, DisabledRule } from './alert.entity.js';
import { alertsControllerOf } from './alerts.controller.js';
import { AlertsService } from './alerts.service.js';
import { AlertsStore } from './alerts.store.js';
import { ChannelTests } from './channels/channel-tests.js';
import { Channel } from './channels/channel.entity.js';
import { channelsControllerOf } from './channels/channels.controller.js';
import { ChannelsService } from './channels/channels.service.js';
import { ChannelsStore } from './channels/channels.store.js';
import { ROUTE_FAMILIES } from './route-families.js';

export const AlertsModule = featureModule('Alerts', {
  entities: [Alert, DisabledRule, Channel],
  providers: [AlertsStore, ChannelsStore],
  api: {
    controllers: ROUTE_FAMILIES.flatMap((it) => [alertsControllerOf(it), channelsControllerOf(it)]),
    providers: [AlertsService, ChannelsService, ChannelTests],
  },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
