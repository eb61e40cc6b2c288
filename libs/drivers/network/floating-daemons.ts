import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB, SECOND_MS } from '#platform';
import { nameOf } from '../docker/labels.js';
import type { ExecResult } from '../docker/exec.js';
import { SYSTEM_IMAGE_PREFIX } from '../docker/images.js';
import { Labels } from '../docker/labels.js';
import type { Owner } from '../docker/labels.js';
import { readScript, shellScript, shellVariables } from '../docker/scripts.js';
import { Sessions } from '../docker/sessions.js';
import {
  FLOATING_FOLDER,
  FLOATING_MARK,
  floatingRules,
  floatingTableOf,
  portsMapOf,
  proxyConfigOf,
} from './floating-config.js';
import type { FloatingSpec, ForwardedPort } from './floating-config.js';
import { HostDaemons } from './host-daemons.js';
import { deleteTable } from './nftables.js';

const IMAGE = `${SYSTEM_IMAGE_PREFIX}floating`;
const MEMORY_BYTES = 1024 * BYTES_PER_MB;
const ANSWER_TIMEOUT_MS = 5 * SECOND_MS;
const CONFIGURE_SCRIPT = readScript('network/scripts/configure-floating.sh');
const startFloating = shellScript('network/scripts/start-floating.sh');
const reportFloating = shellScript('network/scripts/report-floating.sh');
const watchAddresses = shellScript('network/scripts/watch-addresses.sh');
const removeFloating = shellScript('network/scripts/remove-floating.sh');

export type FloatingReport =
  | { is: 'starting' }
  | { is: 'failed'; error: string }
  /** `unlinked` are the addresses that are in the network of none of the host's links. */
  | { is: 'up'; unlinked: string[] };

function readReport({ exitCode, stdout, stderr }: ExecResult): FloatingReport {
  if (exitCode !== 0) return { is: 'failed', error: stderr.trim() || 'It did not answer in time.' };
  const [state, ...unlinked] = stdout.trim().split('\n');
  return state === 'up' ? { is: 'up', unlinked } : { is: 'starting' };
}

/** keepalived and HAProxy on each host. They move floating addresses, and serve them, with no worker. */
@Injectable()
export class FloatingDaemons {
  constructor(
    private readonly daemons: HostDaemons,
    private readonly sessions: Sessions,
    private readonly labels: Labels,
  ) {}

  async ensure(owner: Owner, spec: FloatingSpec, ports: ForwardedPort[]): Promise<FloatingReport> {
    const variables = {
      OWN_ADDRESS: spec.address,
      PEERS: spec.peers.join(' '),
      ROUTER_IDS: spec.addresses.map(({ address, routerId }) => `${address}=${routerId}`).join(' '),
      TABLE: FLOATING_MARK,
    };
    const daemon = {
      owner,
      image: IMAGE,
      cmd: startFloating(),
      files: {
        [`${FLOATING_FOLDER}/variables`]: shellVariables(variables),
        [`${FLOATING_FOLDER}/rules.nft`]: floatingRules(this.labels.bridgePrefix, spec),
        [`${FLOATING_FOLDER}/ports.map`]: portsMapOf(ports),
        [`${FLOATING_FOLDER}/haproxy.cfg`]: proxyConfigOf(spec),
        [`${FLOATING_FOLDER}/configure.sh`]: CONFIGURE_SCRIPT,
      },
      hostConfig: {
        CapAdd: ['NET_ADMIN', 'NET_RAW', 'SETUID', 'SETGID', 'KILL'],
        Memory: MEMORY_BYTES,
      },
    };
    const result = await this.daemons.configure(daemon, reportFloating());
    return result ? readReport(result) : { is: 'starting' };
  }

  /** Those of the addresses that the host has now. Undefined if its container does not answer. */
  async held(owner: Owner, addresses: string[]): Promise<string[] | undefined> {
    const answer = await this.sessions.ask({
      container: nameOf(owner),
      cmd: watchAddresses(),
      timeoutMs: ANSWER_TIMEOUT_MS,
    });
    return answer === undefined
      ? undefined
      : addresses.filter((it) => answer.includes(` ${it}/32 `));
  }

  /** keepalived hands its addresses over as it stops. */
  async remove(owner: Owner, addresses: string[]): Promise<void> {
    const rules = deleteTable(floatingTableOf(this.labels.bridgePrefix));
    await this.daemons.remove(owner, removeFloating(rules, FLOATING_MARK, ...addresses));
  }
}
