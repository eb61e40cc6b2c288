import { BootPlugins } from './boot/boot-plugins.js';
import { Builders } from './builds/builders.js';
import { ClusterApis, ClusterNodes } from './clusters/index.js';
import { Archives } from './docker/archives.js';
import { CommittedImages } from './docker/committed-images.js';
import { Containers } from './docker/containers.js';
import { DiskQuotas } from './docker/disk-quotas.js';
import { Engine } from './docker/engine.js';
import { Events } from './docker/events.js';
import { Exec } from './docker/exec.js';
import { HelperContainers } from './docker/helper-containers.js';
import { HostSwarm } from './docker/host-swarm.js';
import { HostImages } from './docker/host-images.js';
import { Images } from './docker/images.js';
import { Labels } from './docker/labels.js';
import { LogTailer } from './docker/log-tailer.js';
import { Logs } from './docker/logs.js';
import { Networks } from './docker/networks.js';
import { Sessions } from './docker/sessions.js';
import { Stats } from './docker/stats.js';
import { DockerVolumes } from './docker/volumes.js';
import {
  CopyServers,
  DatabaseDumps,
  DatabaseProxies,
  DatabaseServers,
  Exporters,
  Poolers,
} from './engines/index.js';
import { FunctionContainers } from './functions/function-containers.js';
import { Haproxy } from './haproxy/haproxy.js';
import { Ingress } from './ingress/ingress.js';
import { HostAgent } from './limits/host-agent.js';
import { HostCgroups } from './limits/host-cgroups.js';
import { HostDisk } from './limits/host-disk.js';
import { Preallocations } from './limits/preallocations.js';
import { TrafficShaper } from './limits/traffic-shaper.js';
import { Mailer } from './mailer.js';
import { NeonApi } from './neon/neon-api.js';
import { NeonProjects } from './neon/neon-projects.js';
import { Firewall } from './network/firewall.js';
import { FloatingDaemons } from './network/floating-daemons.js';
import { Gateway } from './network/gateway.js';
import { HostDaemons } from './network/host-daemons.js';
import { NetworkSandboxes } from './network/network-sandboxes.js';
import { Relay } from './network/relay.js';
import { Tunnels } from './network/tunnels.js';
import { SharedAdmins } from './shared-tier/shared-admins.js';
import { DiskArchives } from './storage/disk-archives.js';
import { DiskMeter } from './storage/disk-meter.js';
import { Disks } from './storage/disks.js';
import { SystemImageBuilder } from './system-images/index.js';
import { Terminals } from './terminals/terminals.js';
import { MajorUpgrades } from './engines/major-upgrades.js';
import { SqlClients } from './sql-dumps/index.js';

export const DRIVERS = [
  Engine,
  Labels,
  Containers,
  DiskQuotas,
  Networks,
  DockerVolumes,
  Images,
  HostImages,
  Archives,
  Builders,
  SystemImageBuilder,
  CommittedImages,
  HostSwarm,
  Events,
  Logs,
  LogTailer,
  Exec,
  Sessions,
  Terminals,
  Stats,
  HelperContainers,
  Firewall,
  BootPlugins,
  Gateway,
  Relay,
  HostDaemons,
  Tunnels,
  FloatingDaemons,
  MajorUpgrades,
  NetworkSandboxes,
  HostAgent,
  HostCgroups,
  HostDisk,
  Preallocations,
  TrafficShaper,
  Haproxy,
  Ingress,
  Disks,
  DiskMeter,
  DiskArchives,
  Mailer,
  SharedAdmins,
  NeonApi,
  NeonProjects,
  FunctionContainers,
  ClusterApis,
  ClusterNodes,
  DatabaseServers,
  DatabaseDumps,
  SqlClients,
  CopyServers,
  DatabaseProxies,
  Poolers,
  Exporters,
];
