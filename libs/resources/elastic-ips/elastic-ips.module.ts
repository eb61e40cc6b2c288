import { featureModule } from '#platform';
import { Association } from './association.entity.js';
import { Associations } from './associations.js';
import { ElasticIp } from './elastic-ip.entity.js';
import { ElasticIpsController } from './elastic-ips.controller.js';
import { ElasticIpsService } from './elastic-ips.service.js';
import { ElasticIpsStore } from './elastic-ips.store.js';

export const ElasticIpsModule = featureModule('ElasticIps', {
  entities: [ElasticIp, Association],
  providers: [Associations, ElasticIpsStore],
  api: { controllers: [ElasticIpsController], providers: [ElasticIpsService] },
  worker: async () => (await import('./worker/providers.js')).PROVIDERS,
});
