import { randomUUID } from 'node:crypto';
import { buffer } from 'node:stream/consumers';
import yazl from 'yazl';
import { eventually } from './wait.js';

export const FUNCTION_IMAGES = ['nodejs', 'python'];
export const ECHO = 'exports.handler = async (event) => event;';

/** @param files is contents by path, or `[contents, options]`. */
export function zipOf(files) {
  const zip = new yazl.ZipFile();
  for (const [path, file] of Object.entries(files)) {
    const [contents, options] = Array.isArray(file) ? file : [file];
    zip.addBuffer(Buffer.from(contents), path, options);
  }
  zip.end();
  return buffer(zip.outputStream);
}

/** The body and the headers of a form. Each has a boundary of its own. */
export async function formOf({ code, ...fields }) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    form.set(name, typeof value === 'object' ? JSON.stringify(value) : value);
  }
  if (code) form.set('code', new Blob([code]), 'function.zip');
  const encoded = new Response(form);
  const headers = { 'Content-Type': encoded.headers.get('content-type') };
  return [Buffer.from(await encoded.arrayBuffer()), headers];
}

/** Its handler is the first of `files`. Pass `user.try` for the whole response. */
export async function newFunction(user, files = { 'index.js': ECHO }, fields, headers) {
  const [handler] = Object.keys(files);
  const [body, type] = await formOf({
    name: `function-${randomUUID()}`,
    runtime: handler.endsWith('.py') ? 'python311' : 'nodejs18',
    handler,
    code: await zipOf(files),
    ...fields,
  });
  return user.post('/functions', body, { ...type, ...headers });
}

export const invoke = (user, { id }, payload, headers) =>
  user.post(`/functions/${id}/invoke`, payload, headers);

export const invokeLater = (user, { id }, payload, headers) =>
  user.post(`/functions/${id}/invoke?async=true`, payload, headers);

export const reached = (user, { id, function_id }, status, options) =>
  eventually(async () => {
    const invocation = await user.get(`/functions/${function_id}/invocations/${id}`);
    expect(invocation).toMatchObject({ status });
    return invocation;
  }, options);

/** Resolves to a function's invocations, oldest first, once they have just these statuses. */
export const invocationsOf = (user, { id }, ...statuses) =>
  eventually(async () => {
    const log = (await user.get(`/functions/${id}/logs`)).reverse();
    expect(log.map(({ status }) => status)).toEqual(statuses);
    return log;
  });

/** What the engine has of a function, or of all functions. */
export async function containersOf(cloud, fn) {
  const all = (await cloud.containers()).filter(
    ({ Labels }) => Labels['cloudyard.kind'] === 'function-container',
  );
  if (!fn) return all;
  const rows = await cloud.sql('SELECT id FROM function_containers WHERE function_id = $1', [
    fn.id,
  ]);
  return all.filter(({ Labels }) => rows.some(({ id }) => id === Labels['cloudyard.id']));
}

/** What a command prints in a function's container. */
export async function inContainer(cloud, { Id }, script) {
  const options = { Cmd: ['sh', '-c', script], AttachStdout: true, Tty: true };
  const exec = await cloud.docker.getContainer(Id).exec(options);
  return (await buffer(await exec.start({ Tty: true }))).toString();
}
