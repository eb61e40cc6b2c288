/** An event source that invokes a function. The handler gets `details` in its context. */
export interface InvocationSource {
  type: 'queue' | 'topic' | 'cron';
  id: string;
  details: object;
}

export interface InvocationResult {
  isSuccess: boolean;
  /** A description that contains neither the invocation's result nor its logs. */
  summary: string;
  durationMs: number;
}

/** How lower layers invoke functions, which they may not import. The functions module provides this. */
export abstract class FunctionTargets {
  abstract idOf(ref: string): Promise<string | undefined>;

  /**
   * Resolves to the id of a function that the caller may invoke. The function cannot be deleted
   * until the commit.
   */
  abstract reserve(ref: string): Promise<string>;

  /** Records an asynchronous invocation in the current transaction, or says why it cannot. */
  abstract enqueue(
    functionId: string,
    payload: string,
    source: InvocationSource,
  ): Promise<{ invocationId: string; refusal?: never } | { refusal: string }>;

  /** Undefined while the invocation is waiting or running. */
  abstract resultOf(invocationId: string): Promise<InvocationResult | undefined>;
}
