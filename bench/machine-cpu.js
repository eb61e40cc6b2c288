// What the whole machine spends while a benchmark waits.
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** In hundredths of a second, so that each second's share is a percentage of one core. */
function busyTicks() {
  const [user, nice, system, , , irq, softirq] = readFileSync('/proc/stat', 'utf8')
    .split(/\s+/)
    .slice(1, 8)
    .map(Number);
  return user + nice + system + irq + softirq;
}

/** By program, with the children that each has reaped. The sandbox shows only its own processes. */
function ticksByProgram() {
  const ticks = {};
  for (const pid of readdirSync('/proc').filter(Number)) {
    const [, program, rest] = /\((.*)\) (.*)/.exec(statOf(pid)) ?? [];
    for (const used of rest?.split(' ').slice(11, 15) ?? []) {
      ticks[program] = (ticks[program] ?? 0) + Number(used);
    }
  }
  return ticks;
}

function statOf(pid) {
  try {
    return readFileSync(`/proc/${pid}/stat`, 'utf8');
  } catch (error) {
    if (['ENOENT', 'ESRCH'].includes(error.code)) return '';
    throw error;
  }
}

export async function percentOfCore(label, seconds) {
  const [programsBefore, before] = [ticksByProgram(), busyTicks()];
  await sleep(seconds * 1000);
  const percent = (busyTicks() - before) / seconds;
  const shares = Object.entries(ticksByProgram())
    .map(([program, ticks]) => [program, (ticks - (programsBefore[program] ?? 0)) / seconds])
    .filter(([, share]) => share >= 0.1)
    .sort(([, one], [, other]) => other - one)
    .map(([program, share]) => `${program} ${share.toFixed(1)}`);
  console.error(`${label}: ${percent.toFixed(1)}% of a core (${shares.join(', ')})`);
  return percent;
}
