import { Injectable, SetMetadata } from '@nestjs/common';
import { DiscoveryService, MetadataScanner } from '@nestjs/core';
import { providersOf } from './discovery.js';

const HANDLED_HOOK = Symbol('handled hook');

/**
 * A question that one folder asks of those above it, which it may not import. The folder exports the
 * hook, and any provider answers with a method that is marked `@Handles`.
 */
export interface Hook<Args extends unknown[], Result = void> {
  name: string;
  /** Carries the types, and is never set. */
  signature?: (...args: Args) => Result;
}

type Handler<Args extends unknown[], Result> = (...args: Args) => Result | Promise<Result>;

export function Handles<Args extends unknown[], Result>({ name }: Hook<Args, Result>) {
  return <Method extends Handler<Args, Result>>(
    prototype: object,
    key: string,
    descriptor: TypedPropertyDescriptor<Method>,
  ): void => void SetMetadata(HANDLED_HOOK, name)(prototype, key, descriptor);
}

/** Finds the handlers among the providers, so that nothing has to register itself. */
@Injectable()
export class Hooks {
  private handlersByName?: Map<string, Handler<never, unknown>[]>;

  constructor(private readonly discovery: DiscoveryService) {}

  /** Calls the handlers one after another, since they share the caller's transaction. */
  async call<Args extends unknown[], Result>(hook: Hook<Args, Result>, ...args: Args) {
    const results: Result[] = [];
    for (const handler of this.handlersOf(hook)) results.push(await handler(...args));
    return results;
  }

  handlersOf<Args extends unknown[], Result>({ name }: Hook<Args, Result>) {
    this.handlersByName ??= this.discover();
    return (this.handlersByName.get(name) ?? []) as Handler<Args, Result>[];
  }

  private discover(): Map<string, Handler<never, unknown>[]> {
    const scanner = new MetadataScanner();
    const found = new Map<string, Handler<never, unknown>[]>();
    for (const provider of providersOf(this.discovery, Object)) {
      const methods = provider as Record<string, Handler<never, unknown> | undefined>;
      for (const key of scanner.getAllMethodNames(Object.getPrototypeOf(provider) as object)) {
        const method = methods[key];
        const name = method && (Reflect.getMetadata(HANDLED_HOOK, method) as string | undefined);
        if (name) found.set(name, [...(found.get(name) ?? []), method.bind(provider)]);
      }
    }
    return found;
  }
}
