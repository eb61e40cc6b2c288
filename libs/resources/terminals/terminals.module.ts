import { featureModule } from '#platform';
import { PortForwardsService } from './port-forwards.service.js';
import { SessionRelay } from './session-relay.js';
import { TerminalsController } from './terminals.controller.js';
import { TerminalsService } from './terminals.service.js';

export const TerminalsModule = featureModule('Terminals', {
  api: {
    controllers: [TerminalsController],
    providers: [TerminalsService, PortForwardsService, SessionRelay],
  },
  worker: async () => [(await import('./worker/session-starter.js')).SessionStarter],
});
