import type Docker from 'dockerode';
import { readScript } from '../docker/scripts.js';

/** The user of the builder image, who is root only inside buildah's user namespace. */
export const BUILDER_UID = 1000;

const ENOSYS = 38;
const AF_VSOCK = 40;
/** The execution domains that Docker allows. */
const PERSONALITIES = [0, 8, 0x20000, 0x20008, 0xffffffff];

const allow = (names: string[], firstArgument?: { op: string; value: number }) => ({
  names,
  action: 'SCMP_ACT_ALLOW',
  args: firstArgument && [{ index: 0, ...firstArgument }],
});

/** Docker's own profile refuses user namespaces and mounts, and its API cannot amend that profile. */
const SECCOMP_PROFILE = {
  defaultAction: 'SCMP_ACT_ERRNO',
  defaultErrnoRet: ENOSYS,
  syscalls: [
    allow(readScript('builds/system-calls.txt').replace(/#.*/g, '').trim().split(/\s+/)),
    allow(['socket'], { op: 'SCMP_CMP_NE', value: AF_VSOCK }),
    ...PERSONALITIES.map((value) => allow(['personality'], { op: 'SCMP_CMP_EQ', value })),
  ],
};

/**
 * What buildah needs to make a user namespace. `newuidmap` and `newgidmap` gain one capability each
 * when they run, which `no-new-privileges` would prevent. Docker's AppArmor profile forbids every
 * mount, even one inside that namespace.
 */
export const BUILDER_CONFINEMENT: Docker.HostConfig = {
  CapDrop: ['ALL'],
  CapAdd: ['SETUID', 'SETGID'],
  SecurityOpt: [`seccomp=${JSON.stringify(SECCOMP_PROFILE)}`, 'apparmor=unconfined'],
};
