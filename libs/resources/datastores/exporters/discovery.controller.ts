import { Controller, Get, Headers, Inject } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { ApiError, hashToken, Probe, SETTINGS } from '#platform';
import type { Settings } from '#platform';
import { ExportersStore } from './exporters.store.js';

/** Lists every exporter for the operator's Prometheus, which then needs no operator's key. */
@Probe()
@ApiExcludeController()
@Controller()
export class DiscoveryController {
  constructor(
    private readonly store: ExportersStore,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  @Get('metrics/database-exporters')
  exporters(@Headers('authorization') authorization = '') {
    const token = this.settings.CLOUDYARD_DISCOVERY_TOKEN;
    const given = /^bearer\s+(\S+)$/i.exec(authorization)?.[1];
    // Hashes are compared, so that the time taken says nothing of the token.
    if (!token || !given || hashToken(given) !== hashToken(token)) {
      throw new ApiError(
        'UNAUTHORIZED',
        "Send the api's CLOUDYARD_DISCOVERY_TOKEN as a Bearer token.",
      );
    }
    return this.store.ofAllTenants();
  }
}
