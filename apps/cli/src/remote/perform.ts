// Sends an operation's request, and shows its answer in the way that suits it.
import { printable } from '#client';
import type { Client, Request, Schemas } from '#client';
import { EXIT, Failure } from '../failure.js';
import { isRow, print, remark } from '../terminal/print.js';
import type { Format, Row } from '../terminal/print.js';
import type { Operation } from './operations.js';
import type { Session } from './session.js';
import { disableFetchTimeouts, copyBytes, copyEvents, copyText } from './streams.js';
import { settle } from './waiting.js';
import type { WaitOptions } from './waiting.js';

export interface Options extends WaitOptions {
  yes?: boolean;
  raw?: boolean;
  to?: string;
}

/** A user who may not list instances sees their ids instead. */
async function withInstanceNames(client: Client, targets: Row[]): Promise<Row[]> {
  const [listed] = await Promise.allSettled([client.all('GET /instances')]);
  const instances = listed.status === 'fulfilled' ? listed.value : [];
  const names = new Map<unknown, string>(instances.map(({ id, name }) => [id, name]));
  return targets.map((it) => ({ ...it, instance: names.get(it.instance_id) ?? it.instance_id }));
}

async function list({ client, format }: Session, operation: Operation, request: Request) {
  const { route, summary } = operation;
  const schema = operation.answer?.name;
  const isOnePage = /newest first/i.test(summary) || request.query?.limit;
  const page = isOnePage ? await client.answer(route, request) : undefined;
  const rows = (page?.data ?? (await client.pages(route, request))) as Row[];
  const lacksNames = schema === 'TargetDto' && format === 'table';
  print(format, lacksNames ? await withInstanceNames(client, rows) : rows, { schema });
  if (page?.meta?.next_cursor) remark('There are more. --limit shows up to 1000.');
}

/** Passes on the output and the exit code, as if the command had run locally. */
function relayExec({ stdout, stderr, exit_code, truncated }: Schemas['ExecResultDto']): void {
  process.stdout.write(process.stdout.isTTY ? printable(stdout) : stdout);
  process.stderr.write(printable(stderr));
  if (truncated) remark('Its output was cut off.');
  if (exit_code === undefined)
    throw new Failure('It has not ended in time, and may run on.', EXIT.timedOut);
  process.exitCode = exit_code;
}

function show(format: Format, { method, answer }: Operation, data: unknown): void {
  if (answer?.name === 'ExecResultDto' && format !== 'json')
    return relayExec(data as Schemas['ExecResultDto']);
  if (data === undefined) return remark('Done.');
  const isMessage = isRow(data) && Object.keys(data).join() === 'message';
  const schema = isMessage ? 'MessageDto' : answer?.name;
  print(format, data, { schema, isBrief: method !== 'GET' });
  const isInvocation = schema === 'InvocationDto' && method === 'POST';
  if (isInvocation && /^(FAILED|REJECTED)$/.test((data as Row).status as string))
    process.exitCode = EXIT.failed;
}

export async function perform(
  session: Session,
  operation: Operation,
  request: Request,
  options: Options,
): Promise<void> {
  const { client, format } = session;
  const { route, gives } = operation;
  if (gives === 'text' || operation.takes === 'bytes') await disableFetchTimeouts();
  if (gives === 'text') return copyText(await client.send(route, request), options.raw);
  if (gives === 'bytes') return copyBytes(await client.send(route, request), options.to);
  if (gives === 'events') return copyEvents(await client.send(route, request), format);
  // The tenant in use may be gone, and this list is how to find another.
  if (route === 'GET /tenants')
    return list({ ...session, client: client.with({ tenant: undefined }) }, operation, request);
  if (operation.query.properties?.cursor) return list(session, operation, request);
  show(format, operation, await settle(client, operation, request, options));
}
