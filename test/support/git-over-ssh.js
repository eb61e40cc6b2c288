import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import ssh2 from 'ssh2';
import { writeFolder } from './builds.js';
import { scratch } from './cloud.js';

/** An address of the sandbox itself, which a cloud's VPCs are allowed to reach. */
const ADDRESS = '192.168.78.1';
export const GIT_OVER_SSH_ENV = { CLOUDYARD_VPC_EGRESS_ALLOW: `${ADDRESS}/32` };

export const newSshKey = () => ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 });

/** Serves repositories to whoever has `deployKey`. Only for the sandbox. */
export class GitOverSsh {
  #data = scratch();
  deployKey = newSshKey();

  async start() {
    execFileSync('ip', ['address', 'replace', `${ADDRESS}/32`, 'dev', 'lo']);
    const hostKey = newSshKey();
    this.server = new ssh2.Server({ hostKeys: [hostKey.private] }, (it) => this.#serve(it));
    await once(this.server.listen(0, ADDRESS), 'listening');
    this.knownHosts = `[${ADDRESS}]:${this.server.address().port} ${hostKey.public}`;
    return this;
  }

  stop() {
    this.server.close();
    execFileSync('ip', ['address', 'delete', `${ADDRESS}/32`, 'dev', 'lo']);
  }

  urlOf(name) {
    return `ssh://git@${ADDRESS}:${this.server.address().port}/${name}`;
  }

  git(name, ...args) {
    const settings = [
      'user.name=Test',
      'user.email=test@example.com',
      'protocol.file.allow=always',
    ];
    const options = { cwd: this.#data.file(name), encoding: 'utf8', stdio: 'pipe' };
    return execFileSync('git', [...settings.flatMap((it) => ['-c', it]), ...args], options).trim();
  }

  /** Makes the repository if need be, and resolves to the commit. */
  commit(name, files) {
    writeFolder(files, this.#data.file(name));
    this.git(name, 'init', '--initial-branch', 'main');
    this.git(name, 'add', '.');
    this.git(name, 'commit', '--message', 'A change');
    return this.git(name, 'rev-parse', 'HEAD');
  }

  #serve(client) {
    const allowed = ssh2.utils.parseKey(this.deployKey.public).getPublicSSH();
    // A client that distrusts the server hangs up.
    client.on('error', () => client.end());
    client.on('authentication', (attempt) =>
      attempt.key?.data.equals(allowed) ? attempt.accept() : attempt.reject(['publickey']),
    );
    client.on('session', (accept) =>
      accept().on('exec', (open, _, { command }) => {
        const channel = open();
        const git = spawn('git', ['upload-pack', this.#data.file(/(\w+)'$/.exec(command)[1])]);
        channel.pipe(git.stdin).on('error', () => git.kill());
        git.stdout.pipe(channel, { end: false });
        git.on('close', (code) => {
          channel.exit(code ?? 1);
          channel.end();
        });
      }),
    );
  }
}
