import { Argument } from 'commander';
import type { Command, Option } from 'commander';
import { printableLine } from '#client';
import { asFailure } from './failure.js';
import { COMPLETION_LISTS, namesIn } from './remote/operations.command.js';
import { sessionOf } from './remote/session.js';
import { readCliScript } from './scripts.js';

const SCRIPTS = { bash: 'completion.sh', zsh: 'completion.zsh', fish: 'completion.fish' };

/**
 * Finds the command, the argument and the option that is being completed, from the words before it.
 */
function parseCommandLine(program: Command, words: string[]) {
  let command = program;
  let argumentCount = 0;
  let pending: Option | undefined;
  for (const word of words) {
    const option = [...command.options, ...program.options].find((it) =>
      [it.long, it.short].includes(word),
    );
    const next = command.commands.find((it) => [it.name(), ...it.aliases()].includes(word));
    if (pending) pending = undefined;
    else if (option) pending = option.required ? option : undefined;
    else if (next) command = next;
    else argumentCount++;
  }
  return { command, argumentCount, pending };
}

async function candidatesFor(program: Command, before: string[], typed: string): Promise<string[]> {
  const { command, argumentCount, pending } = parseCommandLine(program, before);
  const help = command.createHelp();
  if (pending)
    return (
      pending.argChoices ?? /One of (.*?)\.( |$)/.exec(pending.description)?.[1]?.split(', ') ?? []
    );
  if (typed.startsWith('-')) {
    return [...help.visibleOptions(command), ...program.options].flatMap(({ long }) => long ?? []);
  }
  if (command.commands.length > 0) return help.visibleCommands(command).map((it) => it.name());
  const list = argumentCount === 0 && COMPLETION_LISTS.get(command);
  if (!list) return command.registeredArguments[argumentCount]?.argChoices ?? [];
  try {
    return await namesIn((await sessionOf(program)).client.with({ retries: 0 }), list);
  } catch (error) {
    // An unreachable server has no names to offer, and the command itself will report why.
    if (asFailure(error)) return [];
    throw error;
  }
}

export function addCompletion(program: Command): void {
  program
    .command('completion')
    .summary('Print the script that completes commands, flags and names')
    .description(
      'Add `source <(cloudyard completion bash)` to your profile, or the same for zsh after compinit. For fish, add `cloudyard completion fish | source`.',
    )
    .addArgument(new Argument('<shell>').choices(Object.keys(SCRIPTS)))
    .action((shell: keyof typeof SCRIPTS) => console.log(readCliScript(SCRIPTS[shell]).trimEnd()));
  program.command('__complete [words...]', { hidden: true }).action(async (words: string[]) => {
    // With no words at all, nothing has been typed yet.
    const [typed = ''] = words.slice(-1);
    const all = await candidatesFor(program, words.slice(0, -1), typed);
    for (const it of new Set(all))
      if (it.startsWith(typed) && it === printableLine(it)) console.log(it);
  });
}
