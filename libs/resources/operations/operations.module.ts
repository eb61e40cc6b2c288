import { featureModule } from '#platform';
import { OperationsController } from './operations.controller.js';
import { OperationsService } from './operations.service.js';

export const OperationsModule = featureModule('Operations', {
  api: { controllers: [OperationsController], providers: [OperationsService] },
});
