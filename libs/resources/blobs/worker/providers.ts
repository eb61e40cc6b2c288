import { BlobSweepTask } from '../blob-sweep.task.js';

export const PROVIDERS = [BlobSweepTask];
