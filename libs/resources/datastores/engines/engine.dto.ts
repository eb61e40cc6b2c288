import { Out } from '#platform';
import { TIERS } from '../replica-set.entity.js';

export class EngineDto {
  @Out('`postgres`, `mysql`, `mongodb` or `redis`.', 'mysql') engine!: string;
  @Out('For each engine and tier, the first version listed is the default.', '10.11')
  version!: string;
  @Out('The product that runs.', 'MariaDB') product!: string;
  @Out('The tier that provides this version.', 'dedicated', { enum: TIERS }) tier!: string;
  @Out('The names that `parameters` accepts for this version.', ['max_connections'])
  parameters!: string[];
  @Out('What `CREATE EXTENSION` accepts, for the built-in versions of PostgreSQL.', ['vector'], {
    optional: true,
  })
  extensions?: string[];
}
