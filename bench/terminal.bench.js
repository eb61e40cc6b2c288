// How long a keystroke's echo takes in `cloudyard exec -it`, beside `docker exec -it`.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Terminal } from '../test/support/command.js';
import { launch } from '../test/support/index.js';
import { cloudyard, onTerminal } from '../test/support/terminals.js';
import { benchmark, inTurns, median, rounded, timed } from './measure.js';

const TARGETS = { keystrokes: 300, most_added_ms: 10 };
/** As a person types, so that every process on the way has gone to sleep. */
const BETWEEN_KEYS_MS = 30;
const PROGRAM = ['sh', '-c', 'echo ready; cat'];

const echoIn = (screen) => async () => {
  await sleep(BETWEEN_KEYS_MS);
  const [ms] = await timed(() => (screen.type('x'), once(screen.output, 'data')));
  return ms;
};

const p99 = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length * 0.99)];

await benchmark(TARGETS, async (cloud) => {
  const user = await cloud.newUser();
  const { container_id } = await launch(user, { name: 'box' });
  const env = { ...new Terminal(user).env, DOCKER_HOST: cloud.env.DOCKER_HOST };
  const screens = [
    await onTerminal([...cloudyard('exec -it box --'), ...PROGRAM], env),
    await onTerminal(['docker', 'exec', '-it', container_id, ...PROGRAM], env),
  ];
  try {
    for (const screen of screens) await screen.shows('ready');
    const [ours, dockers] = await inTurns(TARGETS.keystrokes, screens.map(echoIn));
    return Object.entries({ median, p99 }).map(([statistic, of]) => ({
      statistic,
      cloudyard_ms: rounded(of(ours)),
      docker_ms: rounded(of(dockers)),
      added_ms: rounded(of(ours) - of(dockers)),
      met: of(ours) - of(dockers) <= TARGETS.most_added_ms,
    }));
  } finally {
    await Promise.all(screens.map((screen) => screen.stop()));
  }
});
