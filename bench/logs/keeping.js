import { setTimeout as sleep } from 'node:timers/promises';
import { eventually, launch, shell, WAIT } from '../../test/support/index.js';
import { entriesOf, messagesOf } from '../../test/support/logs.js';
import { newGroup } from '../../test/support/scaling.js';
import { percentOfCore } from '../machine-cpu.js';
import { median, rounded, timed } from '../measure.js';

const MEMBERS = 20;
const MOST_PERCENT = 25;
const ROUNDS = 3;
const ROUND_SECONDS = 20;
/** For a new leader to copy the backlog, and to check every resource. */
const SETTLE_SECONDS = 15;

/** About 260 lines a second, of about 100 bytes. It says how far it has come when it is told to stop. */
const WRITER = `trap 'echo "last $n"; exit' TERM; n=0
  while :; do
    while n=$((n + 1)); echo "$n GET /orders/$RANDOM/items?page=$((n % 7)) 200 $RANDOM bytes in $((n % 90)) ms for user $RANDOM, request $RANDOM-$RANDOM-$RANDOM"
      [ $((n % 66)) != 0 ]; do :; done
    sleep 0.25
  done`;

async function addedPercent(cloud) {
  const added = [];
  for (let round = 0; round < ROUNDS; round++) {
    await sleep(SETTLE_SECONDS * 1000);
    const kept = await percentOfCore('With a worker', ROUND_SECONDS);
    await Promise.all(cloud.workers.map((worker) => worker.kill()));
    added.push(kept - (await percentOfCore('With none', ROUND_SECONDS)));
    await cloud.spawn('worker');
  }
  return rounded(median(added));
}

/** The lines that are missing, doubled or out of order, and the most lines of any ten seconds. */
async function audit(user, group) {
  const nextOf = new Map();
  const perTenSeconds = {};
  const totals = { lines: 0, wrong_lines: 0, ended_members: 0 };
  for (const { resource_id: id, message, timestamp } of await entriesOf(user, group.id)) {
    const isLast = message.startsWith('last');
    const number = parseInt(isLast ? message.slice(5) : message);
    const next = nextOf.get(id) ?? 1;
    // The signal can come between counting a line and printing it.
    if (number !== next && !(isLast && number === next - 1)) totals.wrong_lines++;
    nextOf.set(id, number + 1);
    totals[isLast ? 'ended_members' : 'lines']++;
    perTenSeconds[timestamp.slice(0, 18)] = (perTenSeconds[timestamp.slice(0, 18)] ?? 0) + 1;
  }
  return {
    ...totals,
    members: nextOf.size,
    lines_per_second: median(Object.values(perTenSeconds)) / 10,
  };
}

/** How soon a quiet tenant can read a new line, alone and beside another tenant's endless flood. */
async function besideFlood(cloud) {
  const [quiet, greedy] = [await cloud.newUser(), await cloud.newUser()];
  const instance = await launch(quiet, { cmd: ['sleep', '3600'] });
  const readMs = async (label) => {
    const times = [];
    for (let n = 0; n < 15; n++) {
      await sleep(1000);
      await shell(quiet, instance, `echo ${label}-${n}. >/proc/1/fd/1`);
      const search = { search: `${label}-${n}.` };
      const [ms] = await timed(() =>
        eventually(async () => (await messagesOf(quiet, instance.id, search)).length > 0),
      );
      times.push(ms);
    }
    return Math.round(median(times));
  };
  const alone_ms = await readMs('alone');
  const flooder = await launch(greedy, { cmd: ['yes', 'flood'], cpu_limit: 0.25 });
  const beside_flood_ms = await readMs('beside');
  await greedy.delete(`/instances/${flooder.id}`, undefined, WAIT);
  const markers = await messagesOf(greedy, flooder.id, { pattern: '^\\[' });
  console.error(markers.slice(-3).join('\n'));
  return { alone_ms, beside_flood_ms };
}

export async function keeping(cloud) {
  const user = await cloud.newUser();
  await cloud.setQuota(user, { max_instances: 100, max_vcpus: 100, max_memory_mb: 1_000_000 });
  const size = { desired_count: MEMBERS, max_instances: MEMBERS, instance_type: 'basic-1' };
  const group = await newGroup(user, { ...size, cmd: ['sh', '-c', WRITER] });
  const countOn = async (version) =>
    (await group.members()).filter((it) => it.template_version === version && it.state === 'ready')
      .length;
  const patience = { withinMs: 600_000, everyMs: 1000 };
  await eventually(async () => (await countOn(1)) === MEMBERS, patience);
  const added_percent = await addedPercent(cloud);

  await group.change({ env: ['VERSION=2'] }, { Prefer: 'wait=0' });
  await eventually(async () => (await countOn(2)) >= MEMBERS / 4, patience);
  await cloud.workers[0].kill();
  await cloud.spawn('worker');
  await eventually(async () => (await countOn(2)) === MEMBERS, patience);
  await group.delete();
  await eventually(async () => (await user.get('/instances')).length === 0, patience);

  const found = await audit(user, group);
  const met =
    found.wrong_lines === 0 &&
    found.ended_members === found.members &&
    added_percent < MOST_PERCENT;
  return [{ ...found, added_percent, ...(await besideFlood(cloud)), met }];
}
