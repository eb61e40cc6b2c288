import { join } from 'node:path';
import type { Command } from 'commander';
import { coerce, InvalidValue, nameOf } from '#text';
import { printable } from '#client';
import type { Body } from '#client';
import { EXIT, Failure } from '../failure.js';
import { addFlags, flagsOf, readFlags } from '../remote/flags.js';
import { nounOf } from '../remote/operations.command.js';
import { expanded, operationAt } from '../remote/operations.js';
import { sessionOf } from '../remote/session.js';
import { print } from '../terminal/print.js';
import type { Row } from '../terminal/print.js';

const CREATE = operationAt('POST /builds');
const FLAGS = flagsOf(CREATE.body).filter(({ name }) => !/^--(name|context)$/.test(name));

function fieldsOf(options: Row) {
  try {
    return coerce(readFlags(FLAGS, options), { ...expanded(CREATE.body), required: [] }) as Partial<
      Body<'POST /builds'>
    >;
  } catch (error) {
    if (!(error instanceof InvalidValue)) throw error;
    throw new Failure(`${nameOf(error.path)} ${error.message}`);
  }
}

async function run(name: string, folder: string, options: Row, command: Command): Promise<void> {
  const { client, format } = await sessionOf(command);
  const { followBuild, uploadContext } = await import('./index.js');
  const fields = fieldsOf(options);
  const dockerfile = fields.dockerfile && join(fields.path ?? '', fields.dockerfile);
  const context = await uploadContext(client, folder, { dockerfile });
  const created = await client.call('POST /builds', { body: { ...fields, name, context } });
  if (!options.wait) return print(format, created, { schema: 'BuildDto', isBrief: true });

  const build = await followBuild(client, created.id, (it) => process.stderr.write(printable(it)));
  if (format === 'json') print(format, build);
  else if (build.image) console.log(build.image);
  // The log has ended with the reason.
  if (!build.image) process.exitCode = EXIT.failed;
}

export function addBuild(program: Command): void {
  const command = nounOf(program, 'build')
    .command('run')
    .description('Upload a folder, build it, show the log, and print the image')
    .argument('<name>', "The image's name in the store.")
    .argument('[folder]', 'The context.', '.')
    .option('--no-wait', 'Return once it is accepted.')
    .action(run);
  addFlags(command, FLAGS);
}
