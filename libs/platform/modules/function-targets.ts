/** What invokes a function by itself. `details` reach the handler in its context. */
export interface InvocationSource {
  type: 'queue' | 'topic' | 'cron';
  id: string;
  details: object;
}

export interface InvocationEnd {
  isSuccess: boolean;
  /** In words that hold neither its result nor its logs. */
  summary: string;
  durationMs: number;
}

/** Functions, as the resources beneath them know them. The functions module provides this. */
export abstract class FunctionTargets {
  /** The id of a function that the caller may invoke. It cannot be deleted until the commit. */
  abstract reserve(ref: string): Promise<string>;

  /** Records an asynchronous invocation in the current transaction, or says why it cannot. */
  abstract offer(
    functionId: string,
    payload: string,
    source: InvocationSource,
  ): Promise<{ invocationId: string; refusal?: never } | { refusal: string }>;

  /** Undefined while the invocation is waiting or running. */
  abstract endOf(invocationId: string): Promise<InvocationEnd | undefined>;
}
