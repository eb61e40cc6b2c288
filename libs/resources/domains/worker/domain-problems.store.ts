import { Injectable } from '@nestjs/common';
import { Database, databaseNow, Handles } from '#platform';
import { withReason } from '#reconcile';
import { healthProblemsOf, observe, PROBLEMS, subjectOf, whereTroubled } from '#resources/model';
import type { Problem } from '#resources/model';
import { healthOf, WARNS_BEFORE_EXPIRY_MS } from '../domain-health.js';
import { Domain } from '../domain.entity.js';
import type { HostName } from '../host-names/host-name.entity.js';

const TROUBLED = whereTroubled('ingress_error IS NOT NULL OR certificate_error IS NOT NULL');

type Expiring = Pick<HostName, 'id' | 'tenantId' | 'host' | 'source' | 'expiresAt' | 'orderError'>;

function certificateProblemOf({
  id,
  tenantId,
  host,
  source,
  expiresAt,
  orderError,
}: Expiring): Problem {
  const isDown = expiresAt <= databaseNow();
  const end = `Its certificate ${isDown ? 'expired' : 'expires'} at ${expiresAt.toISOString()}.`;
  const advice =
    source === 'uploaded' ? 'Upload another.' : withReason('It has not been renewed.', orderError);
  const subject = { id, tenantId, type: 'domain', name: host };
  return { rule: 'certificate_expiring', subject, reason: `${end} ${advice}`, isDown };
}

@Injectable()
export class DomainProblemsStore {
  constructor(private readonly db: Database) {}

  /** All domains of one host name share its certificate, and so its alert. */
  @Handles(PROBLEMS)
  async find(watchedIds: string[]): Promise<Problem[]> {
    const expiring = await this.db.prepared.query<Expiring>(
      `SELECT id, tenant_id AS "tenantId", host, source, expires_at AS "expiresAt",
         order_error AS "orderError"
       FROM host_names WHERE expires_at < now() + $1 * interval '1 millisecond'
         AND (source = 'uploaded' OR renews_at < now() - interval '10 minutes' OR expires_at < now())`,
      [WARNS_BEFORE_EXPIRY_MS],
    );
    const reported = new Set(expiring.map(({ host }) => host));
    const problems = expiring.map(certificateProblemOf);
    const clauses = `${TROUBLED} ORDER BY position`;
    for (const domain of await this.db.prepared.find(Domain, clauses, [watchedIds])) {
      if (reported.has(domain.host) && !domain.ingressError && !domain.workError) continue;
      const observed = observe(domain, healthOf(domain, databaseNow().getTime()));
      const causeIds = [domain.loadBalancerId];
      problems.push(...healthProblemsOf(subjectOf('domain', domain), observed, { causeIds }));
      if (observed.health !== 'healthy') reported.add(domain.host);
    }
    return problems;
  }
}
