import { DRIVERS, HostDirectory } from '#drivers';
import { KnownHosts } from '../known-hosts.js';
import { Admissions } from './admissions.js';
import { Departures } from './departures.js';
import { DriftDuty } from './drift.duty.js';
import { HostReconciler } from './host.reconciler.js';
import { ImagesReconciler } from './images.reconciler.js';
import { Inventory } from './inventory.js';
import { Leftovers } from './leftovers.js';
import { Links } from './links.js';
import { MembershipReconciler } from './membership.reconciler.js';
import { RelayReconciler } from './relay.reconciler.js';
import { Roll } from './roll.js';
import { SweepReconciler } from './sweep.reconciler.js';
import { HostWatchDuty } from './watch.duty.js';

export const PROVIDERS = [
  ...DRIVERS,
  ...[KnownHosts, Links, { provide: HostDirectory, useExisting: Links }],
  ...[HostReconciler, ImagesReconciler, RelayReconciler, SweepReconciler, Leftovers],
  ...[MembershipReconciler, Roll, Admissions, Departures],
  ...[Inventory, DriftDuty, HostWatchDuty],
];
