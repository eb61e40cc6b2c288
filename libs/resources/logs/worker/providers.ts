import { LogDrainReconciler } from '../drains/worker/log-drain.reconciler.js';
import { UnsentLines } from '../drains/worker/unsent-lines.js';
import { LogRetentionTask } from '../retention/worker/retention.task.js';
import { CopyRequests } from './copy-requests.js';
import { LogCopier } from './log-copier.js';
import { LogCopyTask } from './log-copy.task.js';
import { LoggedContainers } from './logged-containers.js';
import { SegmentMergeTask } from './segment-merge.task.js';

export const PROVIDERS = [
  LogCopier,
  LoggedContainers,
  LogCopyTask,
  CopyRequests,
  SegmentMergeTask,
  LogRetentionTask,
  LogDrainReconciler,
  UnsentLines,
];
