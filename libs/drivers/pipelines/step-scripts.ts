// The scripts that run in a pipeline step's container. A user's text reaches them only as arguments
// or environment variables.
import { readScript } from '../docker/scripts.js';

const read = (name: string) => readScript(`pipelines/scripts/${name}`);
const withPrelude = (name: string) => `${read('prelude.sh')}\n${read(name)}`;

export const CHECKOUT_SCRIPT = withPrelude('checkout.sh');
export const COMMANDS_SCRIPT = withPrelude('run-commands.sh');
/** The value of git's `credential.helper`. Git runs a value that starts with `!` in a shell. */
export const GIT_CREDENTIAL_HELPER = `!${read('credential-helper.sh').trimEnd()}`;
