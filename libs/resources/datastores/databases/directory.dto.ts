import { Out } from '#platform';
import { TIERS } from '../replica-set.entity.js';

export class EngineDto {
  @Out('`postgres`, `mysql` or `redis`.', 'mysql') engine!: string;
  @Out('The first listed of an engine and tier is the default.', '10.11') version!: string;
  @Out('What really runs.', 'MariaDB') product!: string;
  @Out('The tier that has it.', 'dedicated', { enum: TIERS }) tier!: string;
  @Out('The `parameters` that it takes.', ['max_connections']) parameters!: string[];
}

/** A target group of Prometheus' HTTP service discovery. */
export class ExporterDto {
  @Out('Where the exporter is published.', ['127.0.0.1:20187']) targets!: string[];
  @Out('`cloudyard_id`, `_name`, `_tenant_id`, `_engine` and `_role`.', {
    cloudyard_name: 'orders',
  })
  labels!: Record<string, string>;
}
