import { DRIVERS, HostDirectory } from '#drivers';
import { DriftTask } from '../drift/worker/drift.task.js';
import { Inventory } from '../drift/worker/inventory.js';
import { KnownHosts } from '../fleet/known-hosts.js';
import { BootPluginReconciler } from '../fleet/worker/boot-plugin.reconciler.js';
import { EngineLinks } from '../fleet/worker/engine-links.js';
import { HeartbeatTask } from '../fleet/worker/heartbeat.task.js';
import { HostCleanup } from '../fleet/worker/host-cleanup.js';
import { HostSurvey } from '../fleet/worker/host-survey.js';
import { HostWatchTask } from '../fleet/worker/host-watch.task.js';
import { HostReconciler } from '../fleet/worker/host.reconciler.js';
import { MembershipRecorder } from '../fleet/worker/membership-recorder.js';
import { MembershipReconciler } from '../fleet/worker/membership.reconciler.js';
import { SwarmJoin } from '../fleet/worker/swarm-join.js';
import { SwarmLeave } from '../fleet/worker/swarm-leave.js';
import { SystemImagesReconciler } from '../fleet/worker/system-images.reconciler.js';
import { FloatingPlans } from '../floating/worker/floating-plans.js';
import { FloatingWatchTask } from '../floating/worker/floating-watch.task.js';
import { FloatingReconciler } from '../floating/worker/floating.reconciler.js';
import { GarbageCollector } from '../orphans/worker/garbage-collector.js';
import { SweepReconciler } from '../orphans/worker/sweep.reconciler.js';
import { RelayReconciler } from '../relay/relay.reconciler.js';
import { FreedCapacityTask } from '../scheduler/worker/freed-capacity.task.js';
import { TunnelPolicies } from '../tunnel/worker/tunnel-policies.js';
import { TunnelReconciler } from '../tunnel/worker/tunnel.reconciler.js';
import { HostProblemsStore } from './host-problems.store.js';

export const PROVIDERS = [
  ...DRIVERS,
  KnownHosts,
  EngineLinks,
  { provide: HostDirectory, useExisting: EngineLinks },
  HostReconciler,
  HostSurvey,
  HostCleanup,
  BootPluginReconciler,
  SystemImagesReconciler,
  RelayReconciler,
  TunnelReconciler,
  TunnelPolicies,
  FloatingReconciler,
  FloatingPlans,
  FloatingWatchTask,
  SweepReconciler,
  GarbageCollector,
  MembershipReconciler,
  MembershipRecorder,
  SwarmJoin,
  SwarmLeave,
  Inventory,
  DriftTask,
  HostWatchTask,
  HeartbeatTask,
  FreedCapacityTask,
  HostProblemsStore,
];
