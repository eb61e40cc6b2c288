export { Masker } from './masker.js';
export type { SecretHolder } from './secret-use.entity.js';
export { SecretValues } from './secret-values.js';
export { SecretsModule } from './secrets.module.js';
export { SECRET_CHANGED, SecretsService } from './secrets.service.js';
export { CreateSecretDto, NewVersionDto, presentSecret } from './secret.dto.js';
