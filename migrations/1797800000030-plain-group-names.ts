import { SqlMigration } from './sql-migration.js';

export class PlainGroupNames1797800000030 extends SqlMigration {
  readonly sql = `
ALTER TABLE scaling_groups RENAME resting_count TO baseline_count;
ALTER TABLE scaling_groups RENAME obstacles TO conditions;

ALTER TABLE clusters RENAME revision TO nodes_revision;
ALTER TABLE clusters RENAME settled_revision TO settled_nodes_revision;
ALTER TABLE clusters RENAME front_address TO proxy_address;
ALTER TABLE clusters RENAME front_digest TO proxy_digest;
ALTER TABLE clusters RENAME silent_since TO api_down_since;
ALTER TABLE clusters RENAME is_repair_asked TO is_repair_requested;
ALTER TABLE clusters RENAME findings TO autoscaler_report;

ALTER TABLE functions RENAME revision TO container_revision;
ALTER TABLE function_containers RENAME blueprint TO spec;
ALTER TABLE function_invocations RENAME hold TO queue_receipt;

ALTER TABLE pipelines RENAME recipe TO definition;
ALTER TABLE pipeline_runs RENAME recipe TO definition;
`;
}
