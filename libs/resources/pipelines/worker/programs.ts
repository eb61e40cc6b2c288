// What runs in a step's container. Users' text reaches these scripts as arguments or variables.
import { VPC_API_ADDRESS } from '#platform';
import { factsOf, keyOf } from '../config-rules.js';
import type { PipelineConfigDto } from '../config.dto.js';
import type { PipelineRun } from '../run.entity.js';
import { isCheckout } from '../step.entity.js';
import type { Step } from '../step.entity.js';

export const WORKSPACE = '/workspace';

/**
 * One stream keeps lines in order, and a secret in one piece. Docker cannot check a fencing token,
 * so a frozen worker's late start could land after the exit: the marker makes that harmless.
 * With a trap, a shell that is told to stop waits for its command to clean up.
 */
const PRELUDE = `exec 2>&1
if [ -e /tmp/.cloudyard-step ]; then echo 'Its container was started again.'; exit 125; fi
true 2>/dev/null >/tmp/.cloudyard-step
trap 'exit 143' TERM
set -e`;

const COMMANDS = `${PRELUDE}
cloudyard_number=0
trap 'code=$?; [ $code = 0 ] || echo "Command $cloudyard_number exited with code $code."' EXIT
for cloudyard_command do
  cloudyard_number=$((cloudyard_number + 1))
  set --
  eval "$cloudyard_command"
done`;

/**
 * The token goes from the environment to git through a shell's builtin, and only for the
 * repository's own origin. The files are left open to all, since steps may run as any user.
 */
const CHECKOUT = `${PRELUDE}
umask 000
chmod 777 .
fetch() {
  set -- fetch --quiet --no-recurse-submodules "$@"
  [ -z "$TOKEN" ] || set -- -c "credential.$ORIGIN.helper=$HELPER" "$@"
  git "$@"
}
# Not every server gives a part of its history. Tags come along only with what gets a local name.
fetch_one() {
  { [ "$DEPTH" != 0 ] && fetch --depth "$DEPTH" origin "$1" 2>/dev/null; } || fetch --tags origin "$1"
}
git init --quiet --initial-branch "$BRANCH"
git remote add origin "$URL"
echo "Fetching \${COMMIT:-$BRANCH} from $URL"
if [ -z "$COMMIT" ]; then
  fetch_one "refs/heads/$BRANCH:refs/remotes/origin/$BRANCH"
  found=$(git rev-parse --verify 'FETCH_HEAD^{commit}')
else
  { [ \${#COMMIT} = 40 ] && fetch_one "$COMMIT:refs/cloudyard/commit" 2>/dev/null; } || fetch --tags origin
  # Among objects only, since a tag may be named like a hash.
  found=$(git rev-parse --disambiguate="$COMMIT" | git cat-file --batch-check | sed -n 's/ commit .*//p')
  [ -n "$found" ] || { echo "The repository has no commit $COMMIT."; exit 1; }
  [ \${#found} = 40 ] || { echo "Several commits start with $COMMIT."; exit 1; }
fi
git checkout --quiet --detach "$found"
echo "Checked out $found"`;

const CREDENTIAL_HELPER = `!f() { printf 'username=%s\\npassword=%s\\n' "$LOGIN" "$TOKEN"; }; f`;

/** The commit that a checkout's last line names. */
export const commitIn = (lastLine: string): string | undefined =>
  /^Checked out ([\da-f]{40})\n$/.exec(lastLine)?.[1];

type Secrets = Map<string, string>;
type Variables = [name: string, value: string][];

/** The engine's init is to signal the commands too, and git is to trust a checkout that root owns. */
const SURROUNDINGS = Object.entries({
  TINI_KILL_PROCESS_GROUP: '1',
  GIT_CONFIG_COUNT: '1',
  GIT_CONFIG_KEY_0: 'safe.directory',
  GIT_CONFIG_VALUE_0: WORKSPACE,
});

export function valueOf(secrets: Secrets, ref: Parameters<typeof keyOf>[0]): string {
  const value = secrets.get(keyOf(ref));
  if (value === undefined) throw new Error(`The run does not hold the secret ${ref.secret_id}`);
  return value;
}

export function programOf(run: PipelineRun, step: Step, secrets: Secrets) {
  // A script that was saved on Windows would otherwise fail in ways that do not name the cause.
  const commands = (step.spec.commands ?? []).map((it) => it.replace(/^\uFEFF|\r(?=\n|$)/g, ''));
  const [script, variables] = isCheckout(step)
    ? [CHECKOUT, checkoutVariables(run, secrets)]
    : [COMMANDS, stepVariables(run, step, secrets)];
  return {
    entrypoint: ['/bin/sh', '-c', script, 'sh', ...commands],
    env: [...new Map([...SURROUNDINGS, ...variables])].map(([name, value]) => `${name}=${value}`),
  };
}

function checkoutVariables({ recipe, commitHash }: PipelineRun, secrets: Secrets): Variables {
  const { protocol, host } = new URL(recipe.repositoryUrl);
  const { gitTokenSecretId: tokenId } = recipe;
  return Object.entries({
    URL: recipe.repositoryUrl,
    ORIGIN: `${protocol}//${host}`,
    BRANCH: recipe.branch,
    COMMIT: commitHash,
    DEPTH: `${recipe.config.fetch_depth ?? 1}`,
    LOGIN: recipe.gitUsername ?? 'x-access-token',
    TOKEN: tokenId ? valueOf(secrets, { secret_id: tokenId }).trim() : '',
    HELPER: CREDENTIAL_HELPER,
    GIT_TERMINAL_PROMPT: '0',
    // A server that falls silent for a minute fails the checkout.
    GIT_HTTP_LOW_SPEED_LIMIT: '1',
    GIT_HTTP_LOW_SPEED_TIME: '60',
  });
}

/** Of two with one name, the later counts. */
function stepVariables(run: PipelineRun, step: Step, secrets: Secrets): Variables {
  const given = (scope: Pick<PipelineConfigDto, 'environment' | 'secrets'>): Variables => [
    ...Object.entries(scope.environment ?? {}),
    ...(scope.secrets ?? []).map((ref): [string, string] => [ref.env, valueOf(secrets, ref)]),
  ];
  const own = {
    ...factsOf(run),
    CI: 'true',
    CLOUDYARD_BRANCH: run.recipe.branch,
    CLOUDYARD_PIPELINE_ID: run.pipelineId,
    CLOUDYARD_RUN_ID: run.id,
    CLOUDYARD_API_URL: `http://${VPC_API_ADDRESS}`,
  };
  return [...Object.entries(own), ...given(run.recipe.config), ...given(step.spec)];
}
