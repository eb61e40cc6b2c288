// Completion through bash, which also asks a server for names, is in commands.test.js.
import { findProgram } from '#dist/apps/cli/src/local/programs.js';
import { CLI, Terminal } from '../support/command.js';

const SETUPS = {
  zsh: `cloudyard() { node ${CLI} "$@" }; autoload -U compinit; compinit -uD
    source <(cloudyard completion zsh); compadd() { shift; echo $@ }
    offer() { words=("\${(@s: :)1}") CURRENT=$#words; $_comps[cloudyard] }`,
  fish: `function cloudyard; node ${CLI} $argv; end; cloudyard completion fish | source
    function offer; echo (complete -C $argv); end`,
};

for (const [shell, setup] of Object.entries(SETUPS)) {
  const testIfInstalled = findProgram(shell) ? test : test.skip;
  testIfInstalled(`completion offers commands, flags and choices, through ${shell}`, async () => {
    const lines = ['instan', 'db create --eng', 'db create --engine '];
    const script = [setup, ...lines.map((it) => `offer 'cloudyard ${it}'`)].join('\n');
    const { stdout } = await new Terminal({}).spawn(shell, ['-c', script]);
    expect(stdout).toMatch(
      /^instance\n--engine\n(postgres mysql mongodb|mongodb mysql postgres)\n$/,
    );
  });
}
