import { Platform1797800000001 } from './1797800000001-platform.js';
import { Identity1797800000002 } from './1797800000002-identity.js';
import { Compute1797800000003 } from './1797800000003-compute.js';
import { Storage1797800000004 } from './1797800000004-storage.js';
import { Traffic1797800000005 } from './1797800000005-traffic.js';
import { Keys1797800000006 } from './1797800000006-keys.js';
import { DatabaseStorage1797800000008 } from './1797800000008-database-storage.js';
import { Databases1797800000009 } from './1797800000009-databases.js';
import { SharedTier1797800000010 } from './1797800000010-shared-tier.js';
import { Queues1797800000011 } from './1797800000011-queues.js';
import { Cron1797800000012 } from './1797800000012-cron.js';
import { Topics1797800000013 } from './1797800000013-topics.js';
import { ApiAddresses1797800000014 } from './1797800000014-api-addresses.js';
import { Autoscaling1797800000015 } from './1797800000015-autoscaling.js';
import { LooseBlobs1797800000016 } from './1797800000016-loose-blobs.js';
import { Objects1797800000017 } from './1797800000017-objects.js';
import { Functions1797800000018 } from './1797800000018-functions.js';
import { Pipelines1797800000019 } from './1797800000019-pipelines.js';
import { Clusters1797800000020 } from './1797800000020-clusters.js';
import { Hosts1797800000021 } from './1797800000021-hosts.js';
import { EventsByResource1797800000022 } from './1797800000022-events-by-resource.js';
import { Scale1797800000023 } from './1797800000023-scale.js';
import { SnapshotDigests1797800000024 } from './1797800000024-snapshot-digests.js';
import { SharedRestrictions1797800000025 } from './1797800000025-shared-restrictions.js';
import { UrgentWork1797800000026 } from './1797800000026-urgent-work.js';
import { PlainNames1797800000027 } from './1797800000027-plain-names.js';
import { ResourceModel1797800000028 } from './1797800000028-resource-model.js';
import { PlainComputeNames1797800000029 } from './1797800000029-plain-compute-names.js';
import { PlainGroupNames1797800000030 } from './1797800000030-plain-group-names.js';
import { PlainDataNames1797800000031 } from './1797800000031-plain-data-names.js';
import { ControlBackups1797800000032 } from './1797800000032-control-backups.js';
import { PulledImages1797800000033 } from './1797800000033-pulled-images.js';
import { HostWatching1797800000034 } from './1797800000034-host-watching.js';
import { Limits1797800000035 } from './1797800000035-limits.js';
import { HostTunnels1797800000036 } from './1797800000036-host-tunnels.js';
import { FloatingAddresses1797800000037 } from './1797800000037-floating-addresses.js';
import { Builds1797800000038 } from './1797800000038-builds.js';
import { Domains1797800000039 } from './1797800000039-domains.js';
import { Apps1797800000040 } from './1797800000040-apps.js';
import { Stacks1797800000041 } from './1797800000041-stacks.js';
import { Team1797800000042 } from './1797800000042-team.js';
import { Recovery1797800000043 } from './1797800000043-recovery.js';
import { Alerts1797800000044 } from './1797800000044-alerts.js';
import { Usage1797800000045 } from './1797800000045-usage.js';
import { Logs1797800000046 } from './1797800000046-logs.js';
import { DatabaseChanges1797800000047 } from './1797800000047-database-changes.js';
import { HostedAndVault1797800000049 } from './1797800000049-hosted-and-vault.js';
import { DatabaseRestores1797800000050 } from './1797800000050-database-restores.js';

/** They run in the order of the number that ends each name. A released one is never edited. */
export const MIGRATIONS = [
  Platform1797800000001,
  Identity1797800000002,
  Compute1797800000003,
  Storage1797800000004,
  Traffic1797800000005,
  Keys1797800000006,
  DatabaseStorage1797800000008,
  Databases1797800000009,
  SharedTier1797800000010,
  Queues1797800000011,
  Cron1797800000012,
  Topics1797800000013,
  ApiAddresses1797800000014,
  Autoscaling1797800000015,
  LooseBlobs1797800000016,
  Objects1797800000017,
  Functions1797800000018,
  Pipelines1797800000019,
  Clusters1797800000020,
  Hosts1797800000021,
  EventsByResource1797800000022,
  Scale1797800000023,
  SnapshotDigests1797800000024,
  SharedRestrictions1797800000025,
  UrgentWork1797800000026,
  PlainNames1797800000027,
  ResourceModel1797800000028,
  PlainComputeNames1797800000029,
  PlainGroupNames1797800000030,
  PlainDataNames1797800000031,
  ControlBackups1797800000032,
  PulledImages1797800000033,
  HostWatching1797800000034,
  Limits1797800000035,
  HostTunnels1797800000036,
  FloatingAddresses1797800000037,
  Builds1797800000038,
  Domains1797800000039,
  Apps1797800000040,
  Stacks1797800000041,
  Team1797800000042,
  Recovery1797800000043,
  Alerts1797800000044,
  Usage1797800000045,
  Logs1797800000046,
  DatabaseChanges1797800000047,
  HostedAndVault1797800000049,
  DatabaseRestores1797800000050,
];
