import { GroupReconciler } from '../groups/worker/group.reconciler.js';
import { WakeUpTriggers } from '../groups/worker/wake-up-triggers.js';
import { MemberActions } from '../members/worker/member-actions.js';
import { MemberObserver } from '../members/worker/member-observer.js';
import { ScaleInSelector } from '../members/worker/scale-in-selector.js';

export const PROVIDERS = [
  GroupReconciler,
  WakeUpTriggers,
  MemberObserver,
  MemberActions,
  ScaleInSelector,
];
