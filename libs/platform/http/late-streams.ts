import { RouterExecutionContext } from '@nestjs/core/router/router-execution-context.js';

/**
 * In case a handler returns a stream too late, Nest files a closure over each request in a WeakMap.
 * V8's minor collections keep such values, so every request would live on until a full one. Our
 * handlers return no streams: `Streamed` and `Download` send their own. The method is private, so
 * @nestjs/core is pinned, and `test/ops/library-internals.test.js` checks that the patch applies.
 */
export function expectNoLateStreams(): void {
  Object.assign(RouterExecutionContext.prototype, { settleHandlerStreams: () => undefined });
}
