import type { WaitOptions } from '../remote/waiting.js';

/** The flags of the commands that apply or delete a stack. */
export interface StackOptions extends WaitOptions {
  file?: string;
  name?: string;
  environment?: string;
  domain?: string;
  port?: number;
  var?: string[];
  prune?: boolean;
  deleteData?: string[];
  ttl?: number;
  managed?: boolean;
  ignoreUnsupported?: boolean;
  dryRun?: boolean;
  yes?: boolean;
}
