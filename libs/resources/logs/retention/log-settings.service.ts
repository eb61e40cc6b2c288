import { Injectable } from '@nestjs/common';
import { History } from '#resources/history';
import { SegmentsStore } from '../segments.store.js';
import type { LogSettingsDto, SetLogCapDto, SetLogRetentionDto } from './log-settings.dto.js';
import { LogSettingsStore } from './log-settings.store.js';

@Injectable()
export class LogSettingsService {
  constructor(
    private readonly settings: LogSettingsStore,
    private readonly segments: SegmentsStore,
    private readonly history: History,
  ) {}

  async of(tenantId: string): Promise<LogSettingsDto> {
    const { retentionDays, maxMb } = await this.settings.of(tenantId);
    const { storedBytes, oldestAt } = await this.segments.usageOf(tenantId);
    return {
      retention_days: retentionDays,
      max_mb: maxMb,
      stored_bytes: storedBytes,
      oldest_at: oldestAt ?? undefined,
    };
  }

  async setRetention(tenantId: string, { retention_days }: SetLogRetentionDto) {
    await this.settings.set(tenantId, { retentionDays: retention_days });
    await this.history.record('tenant.set_log_retention', { id: tenantId }, { retention_days });
    return this.of(tenantId);
  }

  async setCap(tenantId: string, { max_mb }: SetLogCapDto) {
    await this.settings.set(tenantId, { maxMb: max_mb });
    await this.history.record('tenant.set_log_cap', { id: tenantId, tenantId }, { max_mb });
    return this.of(tenantId);
  }
}
