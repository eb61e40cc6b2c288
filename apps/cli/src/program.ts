import { Command, Option } from 'commander';
import { addCompletion } from './completion.command.js';
import type { BackupChoice } from './control-backup/chosen-backup.js';
import { addAutoscaler } from './remote/autoscaler.command.js';
import { addConnect } from './remote/connect.command.js';
import { addGroupEnv } from './remote/group-env.command.js';
import { addGroupRun } from './remote/group-run.command.js';
import { addLogin } from './remote/login.command.js';
import { addOperationCommands } from './remote/operations.command.js';
import { addRisks } from './remote/risks.command.js';
import { addShortcuts } from './remote/shortcuts.command.js';
import { addTop, addUsage } from './remote/usage.command.js';
import { addStack, addStackDelete } from './stack/stack.command.js';
import { FORMATS } from './terminal/print.js';
import type { Format } from './terminal/print.js';
import { addBuild } from './build/build.command.js';
import { addLogs } from './logs/logs.command.js';
import { addCopyAndForward, addTerminals } from './sessions/sessions.command.js';
import { addDatabaseTransfers } from './remote/db-transfers.command.js';

const EXAMPLES = `
Examples:
  cloudyard deploy --name shop --domain shop.example.com
  cloudyard instance launch web --image cloudyard/toolbox --ports 8081:80
  cloudyard group logs web -f --grep error
  cloudyard exec -it web
  cloudyard db create orders --engine postgres && cloudyard db connect orders
  cloudyard apply -f stack.yaml --dry-run`;

/**
 * These commands need the server's libraries, which take a second to load, so each imports them
 * only when it runs.
 */
function addLocal(program: Command): void {
  program
    .command('up')
    .description('Run a whole cloud here, supplying what the environment does not name')
    .option('--service', 'Start neither Docker nor the shared servers, as under systemd')
    .action(async (options: object) => (await import('./up.command.js')).up(options));
  addService(program);
  addControlBackup(program);
  program
    .command('doctor')
    .description('Check Docker, ports, routes, images and the server, and say how to fix each')
    .action(async (_, command: Command) =>
      (await import('./doctor/doctor.command.js')).doctor(command),
    );
  program
    .command('rotate-master-key')
    .description('Replace the master key that `up` generated, while it runs')
    .action(async () => (await import('./rotate.command.js')).rotateGeneratedKey());

  const load = () => import('./images.command.js');
  const images = program
    .command('images')
    .description('System images, in the engine at DOCKER_HOST');
  images
    .command('build [names...]', { isDefault: true })
    .description('Build the images that are missing or out of date')
    .option('--force', 'Rebuild the images even if they are current, to get package updates')
    .action(async (names: string[], options: object) => (await load()).buildImages(names, options));
  images
    .command('update')
    .description('Rebuild the images that are out of date, and build no missing one')
    .action(async () => (await load()).updateImages());
  images
    .command('save <file> [names...]')
    .description('Write the images to a tar file')
    .action(async (file: string, names: string[]) => (await load()).saveImages(file, names));
  images
    .command('load <file>')
    .description('Read images from a tar file')
    .action(async (file: string) => (await load()).loadImages(file));
}

function addService(program: Command): void {
  const load = () => import('./service/install.command.js');
  const root = [
    '--root <folder>',
    'Change the system that is mounted there, and start nothing',
  ] as const;
  program
    .command('install')
    .description('Run the cloud as a systemd service, or upgrade that service')
    .option('--data <folder>', 'By default CLOUDYARD_DATA, or /var/lib/cloudyard')
    .option(...root)
    .action(async (options: object) => (await load()).install(options));
  program
    .command('uninstall')
    .description('Remove the service, and leave its data')
    .option(...root)
    .action(async (options: object) => (await load()).uninstall(options));
  program
    .command('run-shared-servers')
    .description("Run the shared tier's Postgres and Redis, as the service does")
    .action(async () => (await import('./service/shared-servers.command.js')).runSharedServers());
}

function addControlBackup(program: Command): void {
  const load = () => import('./control-backup/control-backup.command.js');
  const group = program.command('control-backup').description('Backups of the control database');
  const withStore = (name: string) =>
    group.command(name).argument('<store>', 'A directory, or s3://bucket/prefix');
  const withKey = (name: string) =>
    withStore(name)
      .requiredOption('--key-file <file>', 'Holds the recovery key; - is standard input')
      .option('--backup <name>', 'By default the newest');

  group
    .command('new-key <file>')
    .description('Write a new recovery key to a file, and print its public key')
    .action(async (file: string) => (await load()).newKey(file));
  withStore('list')
    .description('List the backups in a store')
    .action(async (store: string, _, command: Command) =>
      (await load()).list(store, command.optsWithGlobals<{ output: Format }>().output),
    );
  withKey('check')
    .description('Check that a backup is whole, and that the recovery key opens it')
    .action(async (store: string, choice: BackupChoice) => (await load()).check(store, choice));
  withKey('restore')
    .description('Restore a backup into a new data folder')
    .option('--data <folder>', 'By default CLOUDYARD_DATA, or .cloudyard')
    .action(async (store: string, choice: BackupChoice) =>
      (await import('./control-backup/restore.command.js')).restore(store, choice),
    );
}

export function buildProgram(): Command {
  const output = new Option('-o, --output <format>', 'How to print').default('table');
  const program = new Command('cloudyard')
    .description('A self-hosted cloud on your Docker hosts')
    .option('--server <url>', 'By default CLOUDYARD_API_URL, or that of the last login')
    .option('--tenant <name>', 'By default CLOUDYARD_TENANT, or that of `tenant use`')
    .addOption(output.choices(FORMATS))
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (it) => it.name() })
    .addHelpText('after', EXAMPLES)
    .helpCommand(false)
    .exitOverride();

  addLocal(program.commandsGroup('This machine:'));
  addLogin(program.commandsGroup('Everyday:'));
  addStack(program);
  addShortcuts(program);
  addRisks(program);
  addTop(program);
  addCopyAndForward(program);
  addCompletion(program);
  addOperationCommands(program.commandsGroup('Resources, each with verbs of its own:'));
  addBuild(program);
  addConnect(program);
  addDatabaseTransfers(program);
  addStackDelete(program);
  addAutoscaler(program);
  addUsage(program);
  addGroupEnv(program);
  addGroupRun(program);
  addLogs(program);
  addTerminals(program);
  return program
    .commandsGroup('Everyday:')
    .helpCommand('help [command]', 'Show the help of a command');
}
