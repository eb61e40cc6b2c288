import { Injectable, ServiceUnavailableException } from '@nestjs/common';
import { HealthCheckService, HealthIndicatorService } from '@nestjs/terminus';
import type { HealthCheckResult } from '@nestjs/terminus';
import { within } from '../concurrency/timers.js';
import { messageOf } from '../errors/errors.js';
import { Hooks } from '../modules/hooks.js';
import type { Hook } from '../modules/hooks.js';
import { SECOND_MS } from '../units/time.js';
import { log } from './log.js';

const CHECK_TIMEOUT_MS = 2 * SECOND_MS;

export interface HealthCheck {
  name: string;
  /** Whether this role is unable to serve while the check fails. */
  vital: boolean;
  /** Rejects when unhealthy. */
  probe(): Promise<unknown>;
  /** What to report for success and for failure. */
  words?: [string, string];
}

/** Each backend's owner answers with its checks. */
export const READINESS_CHECKS: Hook<[], HealthCheck[]> = { name: 'readiness checks' };

@Injectable()
export class Health {
  private readonly failing = new Set<string>();

  constructor(
    private readonly hooks: Hooks,
    private readonly terminus: HealthCheckService,
    private readonly indicators: HealthIndicatorService,
  ) {}

  async report(): Promise<{ ready: boolean; checks: Record<string, string> }> {
    const checks = (await this.hooks.call(READINESS_CHECKS)).flat();
    const { status, details } = await this.terminus
      .check(checks.map((check) => () => this.indicate(check)))
      .catch((error: unknown) => {
        if (error instanceof ServiceUnavailableException) {
          return error.getResponse() as HealthCheckResult;
        }
        throw error;
      });
    const states = checks.map(({ name }) => [name, String(details[name]?.state)] as const);
    return { ready: status === 'ok', checks: Object.fromEntries(states) };
  }

  private async indicate(check: HealthCheck) {
    const [good, bad] = check.words ?? ['CONNECTED', 'DISCONNECTED'];
    const indicator = this.indicators.check(check.name);
    try {
      await within(CHECK_TIMEOUT_MS, check.probe(), () => new Error('no answer in time'));
      this.failing.delete(check.name);
      return indicator.up({ state: good });
    } catch (error) {
      // The route is open, so the cause goes to the log and not to the caller.
      if (!this.failing.has(check.name)) {
        log.warn({ check: check.name, cause: messageOf(error) }, 'health check failed');
      }
      this.failing.add(check.name);
      return check.vital ? indicator.down({ state: bad }) : indicator.up({ state: bad });
    }
  }
}
