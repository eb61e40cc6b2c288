import type { Hook } from '#platform';

/** The TCP ports on which the ingress listens on every host. There are none until there is a domain. */
export const INGRESS_PORTS: Hook<[], number[]> = { name: 'ingress ports' };
