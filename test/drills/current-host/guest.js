import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { connectDocker } from '#drivers';
import { scratch, startSharedEngine } from '../../support/cloud.js';
import { eventually } from '../../support/wait.js';
import { GUEST_FOLDER } from './fetch.js';

/** The sandbox's own address on the guest's network. */
export const LAN_ADDRESS = '192.168.89.1';
export const PATIENT = { withinMs: 15 * 60_000, everyMs: 1000 };
const SHELL_PORT = 2000;

const run = (...[program, ...args]) => execFileSync(program, args, { stdio: 'pipe' });
const ip = (words) => run('ip', ...words.split(' '));

/** Debian 13 on an emulated machine, whose one network has no way out of the sandbox. */
export class Guest {
  address = '192.168.89.2';
  socket = `tcp://${this.address}:2375`;
  data = scratch();

  /** Makes Docker's disk, with images that the native engine has built. Emulation would take long. */
  async equip(images) {
    await (await startSharedEngine(images)).stop();
    const stores = ['image', 'overlay2'].map((it) => scratch('engine').file('docker', it));
    mkdirSync(this.data.file('docker'));
    run('cp', '-al', ...stores, this.data.file('docker'));
    run('mkfs.ext4', '-q', '-d', this.data.file('docker'), this.data.file('docker.img'), '40G');
  }

  async boot() {
    ip('tuntap add guest mode tap');
    ip(`address add ${LAN_ADDRESS}/24 dev guest`);
    ip('link set guest up');
    run('cp', '--sparse=always', join(GUEST_FOLDER, 'system.img'), this.data.path);
    await this.#powerOn();
  }

  /** As its operator would. `whenDown` is called between the old kernel's end and the new one's start. */
  async reboot({ whenDown }) {
    await this.run('systemd-run --quiet --on-active=2 systemctl poweroff');
    await once(this.child, 'exit');
    whenDown();
    await this.#powerOn();
  }

  /** Resolves to what a script has printed, which runs as root on the guest itself. */
  async run(script) {
    const signal = AbortSignal.timeout(120_000);
    const socket = connect({ host: this.address, port: SHELL_PORT, signal });
    socket.write(`${script}\nexit\n`);
    return (await text(socket)).trim();
  }

  async kill() {
    if (this.child?.kill('SIGKILL')) await once(this.child, 'exit');
  }

  async #powerOn() {
    const network = `${this.address}::${LAN_ADDRESS}:255.255.255.0:guest:eth0:off:${LAN_ADDRESS}`;
    const options = [
      ['-accel', 'tcg', '-machine', 'q35', '-smp', '2', '-m', '3G', '-nodefaults'],
      ['-display', 'none', '-serial', `file:${this.data.log('console')}`],
      ['-kernel', join(GUEST_FOLDER, 'vmlinuz'), '-initrd', join(GUEST_FOLDER, 'initrd.img')],
      ['-append', `root=/dev/vda rw console=ttyS0 net.ifnames=0 mitigations=off ip=${network}`],
      ['-drive', `file=${this.data.file('system.img')},format=raw,if=virtio,cache=unsafe`],
      ['-drive', `file=${this.data.file('docker.img')},format=raw,if=virtio,cache=unsafe`],
      ['-nic', 'tap,ifname=guest,script=no,downscript=no,model=virtio-net-pci'],
      ['-device', 'virtio-rng-pci'],
    ];
    this.child = spawn('qemu-system-x86_64', options.flat(), { stdio: 'inherit' });
    const ask = () => connectDocker(this.socket, AbortSignal.timeout(20_000));
    this.docker = await eventually(ask, PATIENT);
  }
}
