import { Out } from '#platform';

/** A target group of Prometheus' HTTP service discovery. */
export class ExporterDto {
  @Out('Where the exporter is published.', ['127.0.0.1:20187']) targets!: string[];
  @Out('`cloudyard_id`, `_name`, `_tenant_id`, `_engine` and `_role`.', {
    cloudyard_name: 'orders',
  })
  labels!: Record<string, string>;
}
