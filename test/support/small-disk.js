import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync, statfsSync, truncateSync } from 'node:fs';
import { Cloud, scratch } from './cloud.js';
import { isSandboxed } from './sandbox.js';
import { eventually } from './wait.js';

const MB = 2 ** 20;
const run = (...[program, ...args]) => execFileSync(program, args, { stdio: 'pipe' });

/**
 * A cloud whose engine and control database share a loop filesystem, so that a test can fill their
 * disk and not the machine's. The filesystem's file is sparse, and `fallocate` writes nothing to it.
 */
export class SmallDiskCloud extends Cloud {
  async start(options) {
    this.image = scratch().file('disk.img');
    this.disk = scratch();
    run('truncate', '--size', '24G', this.image);
    run('mkfs.ext4', '-q', '-N', '100000', this.image);
    run('mount', '-o', 'loop', this.image, this.disk.path);
    chmodSync(this.disk.path, 0o711);
    this.usualFolder = process.env.CLOUDYARD_TEST_FOLDER;
    process.env.CLOUDYARD_TEST_FOLDER = this.disk.path;
    return super.start(options);
  }

  async stop() {
    await super.stop();
    process.env.CLOUDYARD_TEST_FOLDER = this.usualFolder;
    run('umount', '--lazy', this.disk.path);
    rmSync(this.image);
  }

  get freeMb() {
    const { bavail, bsize } = statfsSync(this.disk.path);
    return Math.floor((bavail * bsize) / MB);
  }

  async warnings() {
    return (await this.operator.get('/admin/hosts/local')).warnings.map(({ code }) => code);
  }

  /**
   * Takes all but this many reserves of the disk, as the host's other files would. The watch takes
   * its pace from the free space, so the disk is first filled until the watch is seen to notice.
   */
  async leaveFree(reserves) {
    const reserveMb = Number(this.env.CLOUDYARD_DISK_RESERVE_MB);
    const file = this.disk.file('other-files');
    await eventually(async () => expect(await this.warnings()).not.toContain('disk_nearly_full'));
    const freeMb = this.freeMb;
    run('fallocate', '--length', `${freeMb - reserveMb / 2}M`, file);
    await eventually(async () => expect(await this.warnings()).toContain('disk_nearly_full'));
    truncateSync(file, Math.floor(freeMb - reserves * reserveMb) * MB);
  }

  giveBack() {
    rmSync(this.disk.file('other-files'), { force: true });
  }
}

export function useSmallDiskCloud(options) {
  const cloud = new SmallDiskCloud();
  if (!isSandboxed) return cloud;
  beforeAll(() => cloud.start(options));
  afterAll(() => cloud.stop());
  afterEach(() => cloud.giveBack());
  afterEach(() => expect(cloud.errorsLogged()).toEqual([]));
  return cloud;
}

/** The rates of the token buckets in a container's network namespace, in Mbit/s. */
export async function bandwidthOf(container) {
  const { Pid } = (await container.inspect()).State;
  const qdiscs = JSON.parse(run('nsenter', '-t', Pid, '-n', '/sbin/tc', '-json', 'qdisc', 'show'));
  return qdiscs.filter(({ kind }) => kind === 'tbf').map(({ options }) => options.rate / 125_000);
}
