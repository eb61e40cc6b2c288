import { featureModule } from '#platform';
import { AuthorityController } from './authority.controller.js';
import { Authority } from './authority.js';
import { OwnKey } from './own-key.entity.js';
import { OwnKeys } from './own-keys.store.js';

export const CertificatesModule = featureModule('Certificates', {
  entities: [OwnKey],
  providers: [OwnKeys, Authority],
  api: { controllers: [AuthorityController] },
});
