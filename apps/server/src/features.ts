import { MIGRATIONS } from '#migrations';
import { PlatformModule } from '#platform';
import type { Schema } from '#platform';
import { ReconcileModule } from '#reconcile';
import { AlertsModule } from '#resources/alerts';
import { AutoscalingModule } from '#resources/autoscaling';
import { BlobsModule } from '#resources/blobs';
import { CertificatesModule } from '#resources/certificates';
import { BuildsModule } from '#resources/builds';
import { ClustersModule } from '#resources/clusters';
import { ControlBackupsModule } from '#resources/control-backups';
import { CronModule } from '#resources/cron';
import { DatastoresModule } from '#resources/datastores';
import { DomainsModule } from '#resources/domains';
import { ElasticIpsModule } from '#resources/elastic-ips';
import { FunctionsModule } from '#resources/functions';
import { HistoryModule } from '#resources/history';
import { HostsModule } from '#resources/hosts';
import { IdentityModule } from '#resources/identity';
import { ImagesModule } from '#resources/images';
import { InstancesModule } from '#resources/instances';
import { LimitsModule } from '#resources/limits';
import { LoadBalancersModule } from '#resources/load-balancers';
import { LogsModule } from '#resources/logs';
import { ModelModule } from '#resources/model';
import { ObjectsModule } from '#resources/objects';
import { OperationsModule } from '#resources/operations';
import { PipelinesModule } from '#resources/pipelines';
import { PreviewsModule } from '#resources/previews';
import { QueuesModule } from '#resources/queues';
import { RisksModule } from '#resources/risks';
import { ScalingGroupsModule } from '#resources/scaling-groups';
import { SecretsModule } from '#resources/secrets';
import { SecurityGroupsModule } from '#resources/security-groups';
import { SnapshotsModule } from '#resources/snapshots';
import { StacksModule } from '#resources/stacks';
import { TerminalsModule } from '#resources/terminals';
import { TopicsModule } from '#resources/topics';
import { UsageModule } from '#resources/usage';
import { VolumesModule } from '#resources/volumes';
import { VpcsModule } from '#resources/vpcs';

/** The one list of modules. Swagger UI shows their routes in this order. */
export const FEATURES = [
  InstancesModule,
  StacksModule,
  LogsModule,
  TerminalsModule,
  VolumesModule,
  SnapshotsModule,
  RisksModule,
  DatastoresModule,
  QueuesModule,
  ObjectsModule,
  ScalingGroupsModule,
  AutoscalingModule,
  ClustersModule,
  PipelinesModule,
  BuildsModule,
  PreviewsModule,
  VpcsModule,
  SecurityGroupsModule,
  LoadBalancersModule,
  DomainsModule,
  CertificatesModule,
  ElasticIpsModule,
  SecretsModule,
  FunctionsModule,
  TopicsModule,
  CronModule,
  UsageModule,
  AlertsModule,
  ModelModule,
  IdentityModule,
  HistoryModule,
  HostsModule,
  ImagesModule,
  LimitsModule,
  BlobsModule,
  ControlBackupsModule,
  OperationsModule,
  ReconcileModule,
];

export const SCHEMA: Schema = {
  entities: [PlatformModule, ...FEATURES].flatMap(({ entities }) => entities),
  migrations: MIGRATIONS,
};
