/** The TCP ports of the proxy that each host runs for floating addresses. */
export const FLOATING_PORTS = { fromHosts: 7948, fromClients: 7949 };
