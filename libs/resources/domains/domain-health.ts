import { DAY_MS } from '#platform';
import type { Assessment } from '#resources/model';
import { Domain } from './domain.entity.js';

export const WARNS_BEFORE_EXPIRY_MS = 14 * DAY_MS;

export function healthOf(domain: Domain, nowMs: number): Assessment {
  const { certificate, ingressError, certificateError, statusReason } = domain;
  if (ingressError) {
    const health = certificate ? 'degraded' : 'failed';
    return { health, reason: ingressError, error: ingressError };
  }
  if (!certificate) return { health: 'progressing', reason: statusReason };

  const { source, expiresAtMs } = certificate;
  const error = certificateError ?? undefined;
  const expiry = new Date(expiresAtMs).toISOString();
  if (expiresAtMs <= nowMs) {
    return { health: 'failed', reason: `Its certificate expired at ${expiry}.`, error };
  }
  if (statusReason) return { health: 'progressing', reason: statusReason };
  if (error) {
    const isGoodEnough = source === 'installation' && !domain.needsAcme;
    return { health: isGoodEnough ? 'healthy' : 'degraded', reason: error, error };
  }
  if (source === 'uploaded' && expiresAtMs - nowMs < WARNS_BEFORE_EXPIRY_MS) {
    return { health: 'degraded', reason: `Its certificate expires at ${expiry}. Upload another.` };
  }
  return { health: 'healthy' };
}
