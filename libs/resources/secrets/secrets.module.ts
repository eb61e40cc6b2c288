import { featureModule } from '#platform';
import { SecretUse } from './secret-use.entity.js';
import { SecretValues } from './secret-values.js';
import { SecretVersion } from './secret-version.entity.js';
import { Secret } from './secret.entity.js';
import { SecretsController } from './secrets.controller.js';
import { SecretsService } from './secrets.service.js';
import { SecretsStore } from './secrets.store.js';

export const SecretsModule = featureModule('Secrets', {
  entities: [Secret, SecretVersion, SecretUse],
  providers: [SecretsStore, SecretValues, SecretsService],
  api: { controllers: [SecretsController] },
});
