// The fields that a table shows. For a schema that is not listed here, a table shows the first
// scalar fields.
const NAMED = ['name', 'status'];
const HEALTH = ['created_at', 'observed.health', 'observed.reason'];

export const COLUMNS: Record<string, string[] | undefined> = {
  InstanceDto: [...NAMED, 'image', 'instance_type', 'private_ip', 'endpoints', ...HEALTH],
  StackDto: [...NAMED, 'url', 'expires_at', 'created_at', 'status_reason'],
  StackRunDto: ['id', 'stack_name', 'action', 'status', 'commit', 'created_at', 'status_reason'],
  PreviewDto: [...NAMED, 'url', 'commit', 'trusted', ...HEALTH],
  VolumeDto: [...NAMED, 'size_gb', 'used_bytes', 'mount_path', ...HEALTH],
  SnapshotDto: ['id', 'status', 'volume_name', 'database_name', 'size_gb', ...HEALTH],
  DatabaseDto: [
    ...NAMED,
    'engine',
    'version',
    'tier',
    'role',
    'replication_lag_seconds',
    ...HEALTH,
  ],
  CacheDto: [...NAMED, 'tier', 'memory_mb', 'port', ...HEALTH],
  QueueDto: ['name', 'depth.visible', 'depth.in_flight', 'depth.delayed', 'fifo', 'created_at'],
  QueueMessageDto: ['body', 'received_count', 'receipt_handle'],
  ScalingGroupDto: [
    ...NAMED,
    'ready_count',
    'desired_count',
    'min_instances',
    'max_instances',
    'image',
    ...HEALTH,
  ],
  RevisionDto: [
    'revision',
    'status',
    'cause',
    'repeats',
    'image',
    'commit',
    'author_id',
    'created_at',
    'status_reason',
  ],
  BuildDto: ['id', ...NAMED, 'commit', 'created_at', 'status_reason'],
  ImageDto: ['image', 'tags', 'size_bytes', 'created_at'],
  JobDto: ['id', 'status', 'cause', 'cmd', 'exit_code', 'created_at', 'status_reason'],
  DomainDto: [
    'name',
    'url',
    'observed.certificate.source',
    'observed.certificate.expires_at',
    ...HEALTH,
  ],
  DecisionDto: ['created_at', 'cause', 'current_replicas', 'desired_replicas', 'explanation'],
  BalancerDto: [...NAMED, 'endpoint', 'ip', 'port', 'protocol', ...HEALTH],
  TargetDto: ['instance', 'port', 'weight', 'health', 'is_draining', 'health_reason'],
  VpcDto: [...NAMED, 'cidr_block', ...HEALTH],
  ElasticIpDto: ['id', 'public_ip', 'status', 'instance_id', ...HEALTH],
  ClusterDto: [...NAMED, 'engine', 'version', 'worker_count', 'endpoint', ...HEALTH],
  FunctionDto: [...NAMED, 'runtime', 'handler', 'memory_mb', ...HEALTH],
  CronJobDto: [...NAMED, 'schedule', 'timezone', 'next_run_at', 'target_url'],
  PipelineDto: [...NAMED, 'repository_url', 'branch', 'created_at'],
  PipelineRunDto: ['id', 'number', 'status', 'branch', 'commit_hash', ...HEALTH],
  PipelineStepDto: ['stage', ...NAMED, 'exit_code', 'status_reason'],
  HostDto: [
    ...NAMED,
    'scheduling',
    'address',
    'zone',
    'capacity.reserved_vcpus',
    'capacity.reserved_memory_mb',
    'placements',
    'status_reason',
  ],
  AlertDto: [
    'created_at',
    'status',
    'severity',
    'rule',
    'resource_type',
    'resource_name',
    'reason',
  ],
  AlertRuleDto: ['name', 'enabled', 'description'],
  AlertChannelDto: [
    'name',
    'type',
    'target',
    'enabled',
    'pending_count',
    'failed_count',
    'last_sent_at',
    'last_failure_at',
    'last_failure',
  ],
  EventDto: ['created_at', 'action', 'metadata.name', 'resource_id', 'metadata.reason'],
  UserAccountDto: ['email', 'name', 'status', 'is_operator', 'may_create_tenants', 'created_at'],
  AuditEntryDto: ['created_at', 'actor', 'action', 'details.name', 'resource_id', 'ip_address'],
  LedgerEntryDto: ['id', 'kind', 'resource_id', 'state', 'attempts', 'reason'],
};

const HIDDEN_FIELDS = /^(user_id|tenant_id|updated_at|created_at|arn)$/;
const MAX_COLUMNS = 7;

export function columnsOf(rows: Record<string, unknown>[]): string[] {
  const keys = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  const isPlain = (key: string) => rows.every((row) => typeof row[key] !== 'object' || !row[key]);
  const chosen = keys.filter((key) => isPlain(key) && !HIDDEN_FIELDS.test(key));
  return [...chosen.slice(0, MAX_COLUMNS), ...HEALTH];
}
