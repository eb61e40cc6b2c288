import type { Domain } from '../domain.entity.js';
import type { HostName } from '../host-names/host-name.entity.js';
import type { HostReport } from '../ingress/worker/ingresses.js';

// What the hosts' ingresses say of a domain. All of it is pure.

/** Whether the host has yet to act on the domain as it is now. */
export function isBehind({ ingress }: HostReport, domain: Domain, name: HostName): boolean {
  if (!ingress?.route || ingress.route.generation < domain.generation) return true;
  return !domain.deletedAt && ingress.certificate?.digest !== name.digest;
}

export const isServing = ({ ingress }: HostReport): boolean =>
  !ingress?.error && ingress?.certificate?.isLoaded === true;

/** The first host's reason not to serve the domain as it should, if any host has one. */
export function errorAmong(reports: HostReport[]): string | null {
  const { host, ingress } = reports.find((report) => !isServing(report)) ?? {};
  if (!host) return null;
  const cause = ingress?.error ?? 'HAProxy did not accept the certificate.';
  return `The ingress of the host ${host.name} has failed. ${cause}`;
}
