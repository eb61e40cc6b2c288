import type { HostWarning } from '#resources/hosts';

export const NO_HOST_AGENT = 'no_host_agent';
const NO_NETWORK_LIMITS = 'no_network_limits';
export const DISK_NEARLY_FULL = 'disk_nearly_full';
const MODULES = 'ifb sch_tbf sch_ingress cls_u32 act_mirred';

export const canLimitNetwork = (warnings: HostWarning[]): boolean =>
  warnings.every(({ code }) => code !== NO_HOST_AGENT && code !== NO_NETWORK_LIMITS);

export const noHostAgent = (cause: string): HostWarning => ({
  code: NO_HOST_AGENT,
  problem: `Docker refused the agent's container, so neither bandwidth nor use of the disk is limited. ${cause}`,
  remedy:
    "Let Docker run a container with the host's PID namespace and SYS_ADMIN, " +
    'or set CLOUDYARD_NETWORK_MBPS=0 and CLOUDYARD_DISK_RESERVE_MB=0.',
});

export const noNetworkLimits = (cause: string): HostWarning => ({
  code: NO_NETWORK_LIMITS,
  problem: `The kernel could not limit a container's bandwidth, so network_mbps is not enforced. ${cause}`,
  remedy: `sudo modprobe -a ${MODULES}`,
});

export const diskNearlyFull = (reserve: string): HostWarning => ({
  code: DISK_NEARLY_FULL,
  problem: `Docker's disk has less than ${reserve} free, so workloads that keep writing are stopped.`,
  remedy: 'Enlarge the disk, or free space on it. To see what takes the space: docker system df -v',
});
