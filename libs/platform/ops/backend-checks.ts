import { Inject, Injectable } from '@nestjs/common';
import { SETTINGS } from '../config/settings.js';
import type { Settings } from '../config/settings.js';
import { Database } from '../database/database.js';
import { Handles } from '../modules/hooks.js';
import { RedisConnections } from '../redis/redis.js';
import { READINESS_CHECKS } from './health.js';
import type { HealthCheck } from './health.js';

/** The readiness checks of the backends that every role needs. */
@Injectable()
export class BackendChecks {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly db: Database,
    private readonly redis: RedisConnections,
  ) {}

  @Handles(READINESS_CHECKS)
  checks(): HealthCheck[] {
    // Without Redis the api still records intent. A worker that cannot be woken does nothing.
    const needsRedis = this.settings.ROLE === 'worker';
    return [
      { name: 'database_primary', vital: true, probe: () => this.db.query('SELECT 1') },
      { name: 'redis', vital: needsRedis, probe: () => this.redis.shared.ping() },
    ];
  }
}
