import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, openSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connectDocker } from '#drivers';
import { scratch, startSharedEngine } from './cloud.js';
import { eventually } from './wait.js';

const LAN = '192.168.88';
/** The sandbox's own address on the machines' network. */
export const LAN_ADDRESS = `${LAN}.1`;

// The shell is process 1, so when it is killed all else on the machine ends at once.
const BOOT = `set -e
hostname "$NAME"
mount -t tmpfs tmpfs /run
mkdir /run/sshd
ip link set lo up
read -r _
ip address add "$ADDRESS/24" dev eth0
ip link set eth0 up
ip route add default via ${LAN_ADDRESS}
[ ! -e "$HOME/sshd.conf" ] || /usr/sbin/sshd -f "$HOME/sshd.conf"
while :; do dockerd --config-file "$HOME/docker.json" || sleep 1; done`;
const WALLS = ['--net', '--mount', '--uts', '--pid', '--mount-proc', '--fork', '--kill-child'];

const run = (...[program, ...args]) => execFileSync(program, args, { stdio: 'pipe' }).toString();
const ip = (words) => run('ip', ...words.split(' '));

function layLan() {
  if (ip('link show').includes(' machines: ')) return;
  ip('link add machines up type bridge');
  ip(`address add ${LAN_ADDRESS}/24 dev machines`);
  // An engine that has run in the sandbox leaves it dropping what it forwards.
  run('iptables', ...'-I FORWARD -i machines -o machines -j ACCEPT'.split(' '));
}

let count = 0;

/** A Docker host with namespaces of its own, on a network that has no way out of the sandbox. */
export class Machine {
  #boots = 0;

  /** @param way how Cloudyard is to reach it: `socket`, `tls` or `ssh`. */
  constructor(name, way = 'socket') {
    this.number = ++count;
    this.name = name;
    this.address = `${LAN}.${10 + this.number}`;
    this.data = scratch();
    this.socket = `unix://${this.data.file('docker.sock')}`;

    const config = { 'data-root': this.data.file('docker'), bridge: 'none', hosts: [this.socket] };
    const ways = { socket: () => ({ url: this.socket }), tls: this.#tls, ssh: this.#ssh };
    /** The body of `POST /admin/hosts`. */
    this.request = { name, address: this.address, ...ways[way].call(this, config) };
    writeFileSync(this.data.file('docker.json'), JSON.stringify(config));
  }

  /** Gives machines that have never booted the shared engine's images, which takes no time. */
  static async equip(machines, images = []) {
    await (await startSharedEngine(images)).stop();
    const source = scratch('engine');
    const stores = ['image', ...readdirSync(source.file('docker', 'image'))];
    for (const { data } of machines) {
      mkdirSync(data.file('docker'));
      run('cp', '-al', ...stores.map((it) => source.file('docker', it)), data.file('docker'));
    }
  }

  async boot() {
    layLan();
    const log = openSync(this.data.log('machine'), 'a');
    this.child = spawn('unshare', [...WALLS, 'sh', '-c', BOOT], {
      env: { PATH: process.env.PATH, HOME: this.data.path, NAME: this.name, ADDRESS: this.address },
      stdio: ['pipe', log, log],
    });
    const { pid } = this.child;
    const netOf = (process) => run('readlink', `/proc/${process}/ns/net`);
    await eventually(() => netOf(pid) !== netOf(process.pid));
    this.cable = `cable${this.number}-${++this.#boots}`;
    const mac = `02:00:00:00:00:${10 + this.number}`;
    ip(
      `link add ${this.cable} up master machines type veth peer name eth0 address ${mac} netns ${pid}`,
    );
    this.child.stdin.end('\n');
    // An engine that has been shut out of its Swarm tries for two minutes before it serves.
    this.docker = await eventually(() => connectDocker(this.socket, AbortSignal.timeout(5000)), {
      withinMs: 300_000,
    });
    return this;
  }

  /** As when its power fails. */
  async kill() {
    if (this.child.exitCode !== null || this.child.signalCode !== null) return;
    this.cut();
    this.child.kill('SIGKILL');
    await once(this.child, 'exit');
  }

  /** It runs on, and its packets go nowhere. `docker` still reaches it, as its console would. */
  cut() {
    ip(`link set ${this.cable} nomaster`);
  }

  reconnect() {
    ip(`link set ${this.cable} master machines`);
  }

  /** Its engine answers nothing, and its containers run on. */
  signalEngine(signal) {
    const script = 'kill -"$0" "$(cat /run/docker.pid)"';
    run('nsenter', '-t', this.#initPid(), '-m', '-p', 'sh', '-c', script, signal);
  }

  /** Runs one of the sandbox's programs in its network, and returns what that printed. */
  run(...command) {
    return run('nsenter', '-t', this.#initPid(), '-n', ...command);
  }

  /** As `run`, for a server. The caller ends the process. */
  serve(...command) {
    return spawn('nsenter', ['-t', this.#initPid(), '-n', ...command], { stdio: 'ignore' });
  }

  /** The names of the containers and volumes that it has of a resource. */
  async holdings(id) {
    const filters = { label: [`cloudyard.id=${id}`] };
    const containers = await this.docker.listContainers({ all: true, filters });
    const { Volumes } = await this.docker.listVolumes({ filters });
    return [...containers.map(({ Names }) => Names[0].slice(1)), ...Volumes.map((it) => it.Name)];
  }

  /** For `nsenter --net`. Undefined unless that container runs. */
  async namespaceOf(name) {
    const { State, NetworkSettings } = await this.docker.getContainer(name).inspect();
    const path = NetworkSettings.SandboxKey.replace(/^\/var/, '');
    return State.Status === 'running' ? `/proc/${this.#initPid()}/root${path}` : undefined;
  }

  #initPid() {
    const { pid } = this.child;
    return readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').trim();
  }

  #text(file) {
    return readFileSync(this.data.file(file), 'utf8');
  }

  #tls(config) {
    const file = (name) => this.data.file(`${name}.pem`);
    const issue = (name, ...more) =>
      run(
        ...['openssl', 'req', '-x509', '-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256'],
        ...['-nodes', '-subj', `/CN=${name}`, '-keyout', file(`${name}-key`), '-out', file(name)],
        ...more,
      );
    const signed = ['-CA', file('ca'), '-CAkey', file('ca-key')];
    issue('ca');
    issue('server', ...signed, '-addext', `subjectAltName=IP:${this.address}`);
    issue('client', ...signed);
    const url = `tcp://${this.address}:2376`;
    config.hosts.push(url);
    Object.assign(config, { tlsverify: true, tlscacert: file('ca') });
    Object.assign(config, { tlscert: file('server'), tlskey: file('server-key') });
    const [ca, cert, key] = ['ca', 'client', 'client-key'].map((it) => this.#text(`${it}.pem`));
    return { url, tls: { ca, cert, key } };
  }

  #ssh() {
    const file = (name) => this.data.file(name);
    for (const name of ['host', 'login']) {
      run('ssh-keygen', '-q', '-t', 'ed25519', '-N', '', '-f', file(name));
    }
    const settings = [`HostKey ${file('host')}`, `AuthorizedKeysFile ${file('login.pub')}`];
    writeFileSync(file('sshd.conf'), [...settings, 'StrictModes no', 'UsePAM yes', ''].join('\n'));
    return {
      url: `ssh://root@${this.address}${file('docker.sock')}`,
      ssh: { private_key: this.#text('login'), host_key: this.#text('host.pub') },
    };
  }
}
