// What `deploy`, `apply` and the two `delete` commands do.
import { ApiError } from '#client';
import type { Client } from '#client';
import { locateFaults, throwIfAnyFault } from '#stack-files';
import type { Session } from '../remote/session.js';
import { print, remark } from '../terminal/print.js';
import { confirm } from '../terminal/prompts.js';
import { describeFailures, followRun } from './follow-run.js';
import { formatStep, reportOf, summaryOf } from './reports.js';
import type { Step } from './reports.js';
import { readNamed, readUnnamed } from './source.js';
import type { Source } from './source.js';
import type { StackOptions } from './options.js';
import { EXIT, Failure } from '../failure.js';

/** Names each fault of a refusal by its file and line. */
async function located<T>({ project }: Source, answering: Promise<T>): Promise<T> {
  try {
    return await answering;
  } catch (error) {
    const fields = error instanceof ApiError ? error.fields : {};
    const isOfFile = Object.keys(fields).some((field) => field.startsWith('resources['));
    if (isOfFile) throwIfAnyFault(locateFaults(project.documents, fields));
    throw error;
  }
}

const planOf = async (client: Client, source: Source) =>
  (await located(source, client.call('POST /stacks/plan', { body: source.request }))).steps;

/** Resolves to the steps as they ended. `write` gets the text of each, unless the output is for a program. */
async function carryOut(
  { client, format }: Session,
  source: Source,
  options: StackOptions,
  write = console.log,
) {
  const report = (step: Step) => {
    if (format === 'table') write(formatStep(step));
  };
  if (options.dryRun) {
    const steps = await planOf(client, source);
    for (const warning of steps.flatMap((it) => it.warnings)) remark(`Warning: ${warning}`);
    steps.forEach(report);
    const failed = steps.filter(({ status }) => status === 'FAILED');
    if (failed.length > 0)
      throw new Failure(describeFailures(failed, source.project.documents).join('\n'), EXIT.failed);
    return steps;
  }
  const body = { ...source.request, wait_until_healthy: options.wait };
  const run = await located(source, client.call('POST /stacks/runs', { body, wait: 0 }));
  const { documents } = source.project;
  const { steps, stack_id: id } = await followRun(client, run, {
    documents,
    timeoutSeconds: options.waitTimeout,
    report,
  });
  const { expires_at: expiry } = id ? await client.call('GET /stacks/{id}', { path: { id } }) : {};
  if (expiry) remark(`The stack will be deleted at ${expiry}, with its data. --ttl 0 keeps it.`);
  return steps;
}

export async function apply(
  session: Session,
  options: StackOptions & { file: string },
): Promise<void> {
  const { client, format } = session;
  const source =
    (options.name ?? options.environment)
      ? await readNamed(client, '.', options)
      : await readUnnamed(client, options.file, options);
  const steps = await carryOut(session, source, options);
  if (format === 'table') remark(summaryOf(steps, options.dryRun === true));
  else print(format, steps.map(reportOf));
}

/** Its progress goes to standard error, so that standard output has only the addresses. */
export async function deploy(
  session: Session,
  folder: string,
  options: StackOptions,
): Promise<void> {
  const source = await readNamed(session.client, folder, options);
  const steps = await carryOut(
    session,
    source,
    options,
    options.dryRun ? console.log : console.error,
  );
  const served = steps.filter(({ action }) => action !== 'keep' && action !== 'delete');
  const endpointsOf = (kind: string) =>
    served.flatMap((it) => (it.kind === kind && it.endpoint) || []);
  const urls = endpointsOf('Domain');
  if (session.format === 'json') {
    return print('json', {
      name: source.request.name,
      url: urls[0],
      urls,
      steps: steps.map(reportOf),
    });
  }
  remark(summaryOf(steps, options.dryRun === true));
  if (options.dryRun) return;
  for (const address of urls.length > 0 ? urls : endpointsOf('LoadBalancer')) console.log(address);
}

const namesOf = (resources: { kind: string; name: string }[]) =>
  resources.map(({ kind, name }) => `${kind} ${name}`).join(', ');

/** Earlier releases gave `value_from.api_key` a key of the user's own. */
async function revokeUsersKeys(client: Client, { project }: Source): Promise<void> {
  const labels = project.documents.flatMap(
    ({ value }) => (value as { value_from?: { api_key?: string } }).value_from?.api_key ?? [],
  );
  if (labels.length === 0) return;
  const { tenant_id: tenantId } = await client.call('GET /auth/me');
  const names = labels.map((label) => `${label} (stack, ${tenantId.slice(0, 8)})`);
  for (const { id, name } of await client.all('GET /auth/keys')) {
    if (names.includes(name)) await client.call('DELETE /auth/keys/{id}', { path: { id } });
  }
}

export async function deleteByFile(session: Session, options: StackOptions & { file: string }) {
  const { client, format } = session;
  const read = await readUnnamed(client, options.file, { ...options, dryRun: true }, 'not needed');
  const source = { ...read, request: { ...read.request, action: 'delete' as const } };
  const planned = await planOf(client, source);
  if (planned.length === 0) remark("None of the stack's resources exists.");
  else await confirm(`Delete ${namesOf(planned)}, with all their data?`, options.yes);
  const steps = planned.length > 0 ? await carryOut(session, source, options) : [];
  await revokeUsersKeys(client, source);
  if (format !== 'table') print(format, steps.map(reportOf));
}

export async function deleteStack({ client, format }: Session, id: string, options: StackOptions) {
  const { name, resources } = await client.call('GET /stacks/{id}', { path: { id } });
  const owned = resources.length > 0 ? `, and ${namesOf(resources)}, with all their data` : '';
  await confirm(`Delete the stack ${name}${owned}?`, options.yes);
  const first = await client.call('DELETE /stacks/{id}', { path: { id }, wait: 0 });
  const report = (step: Step) => {
    if (format === 'table') console.log(formatStep(step));
  };
  const run = options.wait
    ? await followRun(client, first, { timeoutSeconds: options.waitTimeout, report })
    : first;
  if (format === 'table') remark(`The stack ${name} is ${options.wait ? '' : 'being '}deleted.`);
  else print(format, run.steps.map(reportOf));
}
