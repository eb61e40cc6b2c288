// The scripts that run in a pipeline step's container. A user's text reaches them only as arguments
// or environment variables.
import { readScript } from '../docker/scripts.js';

const read = (name: string) => readScript(`pipelines/scripts/${name}`);
const withPrelude = (name: string) => `${read('prelude.sh')}\n${read(name)}`;

export const GIT_IMAGE = 'cloudyard/git';
export const CHECKOUT_SCRIPT = withPrelude('checkout.sh');
export const COMMANDS_SCRIPT = withPrelude('run-commands.sh');
/** The value of git's `credential.helper`. Git runs a value that starts with `!` in a shell. */
const GIT_CREDENTIAL_HELPER = `!${read('credential-helper.sh').trimEnd()}`;

export interface CheckoutOrder {
  url: string;
  login?: string;
  token?: string;
  sshKey?: string;
  knownHosts?: string;
  branch: string;
  /** A full name, which is fetched in place of the branch. */
  ref?: string;
  commit?: string;
  depth: number;
  withSubmodules?: boolean;
}

/** OpenSSH refuses a key that was saved on Windows. */
const cleanLines = (text = '') => text.replace(/\r\n?/g, '\n').trim();

/** The environment that `CHECKOUT_SCRIPT` needs. */
export function checkoutVariablesOf(order: CheckoutOrder): Record<string, string> {
  const { url, token = '' } = order;
  return {
    URL: url,
    ORIGIN: token && new URL(url).origin,
    BRANCH: order.branch,
    REF: order.ref ?? '',
    COMMIT: order.commit ?? '',
    DEPTH: `${order.depth}`,
    SUBMODULES: order.withSubmodules ? 'true' : '',
    LOGIN: order.login ?? 'x-access-token',
    TOKEN: token.trim(),
    HELPER: GIT_CREDENTIAL_HELPER,
    SSH_KEY: cleanLines(order.sshKey),
    KNOWN_HOSTS: cleanLines(order.knownHosts),
    GIT_TERMINAL_PROMPT: '0',
    // A server that falls silent for a minute fails the checkout.
    GIT_HTTP_LOW_SPEED_LIMIT: '1',
    GIT_HTTP_LOW_SPEED_TIME: '60',
  };
}

/** The commit that a checkout's last line names. */
export const commitIn = (lastLine: string): string | undefined =>
  /^Checked out ([\da-f]{40})\n$/.exec(lastLine)?.[1];
