// How an operation's input is given on a command line.
import { openAsBlob } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { Option } from 'commander';
import type { Command } from 'commander';
import type { Request } from '#client';
import { coerce, InvalidValue, kebab, nameOf, suggestion } from '#text';
import { Failure } from '../failure.js';
import { readBytes, readText, throwFileFailure } from '../files.js';
import { isRow } from '../terminal/print.js';
import type { Row } from '../terminal/print.js';
import { addFlags, collect, flagsOf, pairOf, readFlags, setAt } from './flags.js';
import type { Flag } from './flags.js';
import type { Operation } from './operations.js';
import type { Session } from './session.js';
import { expanded } from './operations.js';

const MAX_PIPED_BYTES = 64 * 1024 * 1024;

interface BodyOptions {
  file?: string;
  data?: string;
  fromFile?: string[];
}

/** `/autoscaling/groups/{id}` takes a `<group>`. */
export function argumentOf({ path }: Pick<Operation, 'path'>, parameter: string): string {
  if (parameter !== 'id') return kebab(parameter.replace(/_id$/, ''));
  const before = basename(path.slice(0, path.indexOf('/{id}')));
  return /^(complete|abort)$/.test(before)
    ? 'upload'
    : before.replace(/ies$/, 'y').replace(/(?<=ss)es$|s$/, '');
}

/** A file is streamed from the disk, and what is piped in is held, so that a retry can send either again. */
async function blobOf(file: string): Promise<Blob> {
  const isFile =
    file !== '-' && (await stat(file).catch((it: unknown) => throwFileFailure(file, it))).isFile();
  return isFile ? openAsBlob(file) : new Blob([await readBytes(file, MAX_PIPED_BYTES)]);
}

async function fieldsIn(file: string): Promise<Row> {
  const { readDocuments } = await import('#stack-files');
  const [first, second] = readDocuments(file, await readText(file));
  if (first && !second && isRow(first.value)) return first.value;
  throw new Failure(`${file} must hold one map of fields.`);
}

export class CommandInput {
  /** The path's parameters that are arguments. A tenant's id is that of the tenant in use. */
  readonly parameters: string[];
  private readonly query: Flag[];
  private readonly fields: Flag[];
  /** The field that may be given as an argument: `name`, or else the only required one. */
  private readonly positional?: Flag;
  private readonly trailing?: Flag;

  constructor(private readonly operation: Operation) {
    const isOfTenant = /^\/tenants\/\{id\}\/(?!switch|transfer)/.test(operation.path);
    this.parameters = operation.parameters.slice(isOfTenant ? 1 : 0);
    this.query = flagsOf(operation.query).filter(({ name }) => name !== '--cursor');
    this.fields = flagsOf(operation.body);
    const needed = this.fields.filter(({ isRequired }) => isRequired);
    const [only] = needed.length === 1 ? needed : [];
    const type = only?.schema.type;
    const isWord = (type === 'string' || type === 'integer') && !only?.schema.format;
    this.positional = needed.find(({ name }) => name === '--name') ?? (isWord ? only : undefined);
    this.trailing = this.fields.find(({ name }) => name === '--cmd');
  }

  describe(command: Command): void {
    const { operation, positional, trailing } = this;
    for (const it of this.parameters) command.argument(`<${argumentOf(operation, it)}>`);
    if (positional)
      command.argument(`[${positional.name.slice(2)}]`, positional.schema.description);
    if (trailing) {
      command.argument('[cmd...]', ['After --.', trailing.schema.description].join(' ').trim());
      command.showHelpAfterError('(A command of its own goes after --.)');
    }
    addFlags(command, this.query);
    addFlags(
      command,
      this.fields.filter((it) => it !== trailing),
    );

    const file = (about: string) =>
      new Option('-f, --file <file>', `${about} - is standard input.`);
    if (operation.takes === 'file') command.addOption(file('YAML or JSON.').makeOptionMandatory());
    if (operation.takes === 'bytes') {
      command
        .addOption(file('What to send.').conflicts('data'))
        .option('--data <text>', 'Or this text.');
    }
    if (!operation.body) return;
    const about = "Takes a flag's value from a file or from -, as a secret should be given.";
    command
      .addOption(file('Fields as the API names them, in YAML or JSON.'))
      .option('--from-file <flag=file>', about, collect);
  }

  async read(command: Command, { client, tenantId }: Session): Promise<Request> {
    const { operation, parameters } = this;
    const options = command.opts<Row>();
    const given: unknown[] = command.processedArgs;
    // Commander has refused a command line that lacks one of these.
    const path = Object.fromEntries(parameters.map((name, at) => [name, given[at] as string]));
    if (parameters.length < operation.parameters.length) {
      path.id = tenantId ?? (await client.call('GET /auth/me')).tenant_id;
    }
    try {
      const query = coerce(readFlags(this.query, options), expanded(operation.query)) as Row;
      return { path, query, body: await this.bodyOf(options, given.slice(parameters.length)) };
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      throw new Failure(this.describeFaults({ [nameOf(error.path)]: error.message }));
    }
  }

  /** Turns faults that name the API's fields into sentences that name this command's flags. */
  describeFaults(faults: Record<string, string>): string {
    const sentences = Object.entries(faults).map(([field, fault]) => {
      const flag = [...this.fields, ...this.query].find(({ path }) => nameOf(path) === field);
      const isArgument = flag && (flag === this.positional || flag === this.trailing);
      const name = isArgument ? `<${flag.name.slice(2)}>` : (flag?.name ?? field);
      return `${name} ${fault}`.replace(/(?<![.?])$/, '.');
    });
    return sentences.join('\n');
  }

  private async bodyOf(options: Row, rest: unknown[]): Promise<unknown> {
    const { takes, body: schema, method } = this.operation;
    const { file, data } = options as BodyOptions;
    if (takes === 'file') return readText(file ?? '-');
    if (takes === 'bytes' && method === 'PUT' && (file ?? data) === undefined) {
      throw new Failure('Say what to send, with --file or --data.');
    }
    if (takes === 'bytes') return file ? blobOf(file) : data;
    if (!schema) return undefined;
    const body = coerce(await this.fieldsOf(options, rest), expanded(schema)) as Row;
    return takes === 'form' ? this.formOf(body) : body;
  }

  /** Later sources override earlier ones: `--file`, flags, arguments, `--from-file`. */
  private async fieldsOf(options: Row, rest: unknown[]): Promise<Row> {
    const { file, fromFile = [] } = options as BodyOptions;
    const fields = readFlags(this.fields, options, file ? await fieldsIn(file) : {});
    const word = this.positional && rest.shift();
    const isFlagValue = typeof word === 'string' && /^(true|false)$/i.test(word);
    if (isFlagValue && this.positional?.path.every((key) => fields[key] !== undefined)) {
      throw new Failure(`A flag takes no "${word}" after it. Write --flag, or --no-flag.`);
    }
    if (this.positional && word !== undefined) setAt(fields, this.positional.path, word);
    const [cmd] = rest as string[][];
    if (cmd?.length) fields.cmd = cmd;
    for (const [name, source] of fromFile.map((it) => pairOf(it, '--from-file'))) {
      const flag = this.fields.find((it) => it.name === `--${name}` || nameOf(it.path) === name);
      const known = this.fields.map((it) => it.name.slice(2));
      if (!flag) throw new Failure(`There is no flag --${name}.${suggestion(name, known)}`);
      setAt(fields, flag.path, await readText(source));
    }
    return fields;
  }

  private async formOf(body: Row): Promise<FormData> {
    const form = new FormData();
    for (const [name, value] of Object.entries(body)) {
      const text = typeof value === 'string' ? value : JSON.stringify(value);
      const isFile = this.operation.body?.properties?.[name]?.format === 'binary';
      if (isFile) form.set(name, await blobOf(text), basename(text));
      else form.set(name, text);
    }
    return form;
  }
}
