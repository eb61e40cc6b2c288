import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { pack } from 'tar-stream';
import { launch, scratch, shell, TOOLBOX, WAIT } from './index.js';

/** A Dockerfile that starts from the toolbox. */
export const onToolbox = (...lines) => [`FROM ${TOOLBOX}`, ...lines, ''].join('\n');

/** @param files has each file's contents by its path, or else a tar header such as that of a link. */
export async function contextOf(files) {
  const archive = pack();
  for (const [name, it] of Object.entries(files)) {
    if (it.type) archive.entry({ name, ...it });
    else archive.entry({ name, mtime: new Date(0) }, it);
  }
  archive.finalize();
  return gzipSync(await buffer(archive));
}

export const digestOf = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** Resolves to the whole response. */
export const tryUpload = (user, bytes, digest = digestOf(bytes)) =>
  user.try.put(`/builds/contexts/${digest}`, bytes, { 'Content-Type': 'application/gzip' });

export async function upload(user, files) {
  const { status, body } = await tryUpload(user, await contextOf(files));
  if (status !== 200) throw new Error(`The upload failed: ${JSON.stringify(body)}`);
  return body.data.digest;
}

/** @param files may be just the text of a Dockerfile. */
export async function startBuild(user, files, fields, headers) {
  const context = await upload(user, typeof files === 'string' ? { Dockerfile: files } : files);
  return user.post('/builds', { name: 'app', context, ...fields }, headers);
}

/** Resolves to the ended build, with its `log`. */
export async function ended(user, { id }) {
  const log = await user.get(`/builds/${id}/logs`);
  return { ...(await user.get(`/builds/${id}`)), log };
}

export const tryBuild = async (user, files, fields) =>
  ended(user, await startBuild(user, files, fields));

/** It must succeed. */
export async function build(user, files, fields) {
  const result = await tryBuild(user, files, fields);
  if (result.status !== 'SUCCEEDED')
    throw new Error(`The build is ${result.status}:\n${result.log}`);
  return result;
}

/** What a script prints in an instance of an image. */
export async function outputIn(user, image, script, fields) {
  const instance = await launch(user, { image, cmd: ['sleep', '600'], ...fields });
  expect(instance).toMatchObject({ status: 'RUNNING' });
  const { stdout, stderr } = await shell(user, instance, script);
  await user.delete(`/instances/${instance.id}`, undefined, WAIT);
  return stdout + stderr;
}

export function writeFolder(files, folder = scratch().file('folder')) {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

const basicLoginOf = (user) => ({
  Authorization: `Basic ${btoa(`anyone:${user.headers['X-API-Key']}`)}`,
});

/** Calls the image store as a registry's client does. */
export const callRegistry = (user, method, path, body) =>
  fetch(`${user.url}/v2/${path}`, { method, body, headers: basicLoginOf(user) });

export async function pushBlob(user, name, bytes) {
  const digest = `sha256:${digestOf(bytes)}`;
  const answer = await callRegistry(user, 'POST', `${name}/blobs/uploads/?digest=${digest}`, bytes);
  if (answer.status !== 201) throw new Error(`The push failed: ${await answer.text()}`);
  return { digest, size: bytes.length };
}

/** Pushes an image without layers, which needs no worker. */
export async function pushEmptyImage(user, name, tag = 'latest') {
  const config = await pushBlob(user, name, JSON.stringify({ rootfs: {}, comment: tag }));
  const manifest = JSON.stringify({ schemaVersion: 2, config, layers: [] });
  const answer = await callRegistry(user, 'PUT', `${name}/manifests/${tag}`, manifest);
  if (answer.status !== 201) throw new Error(`The push failed: ${await answer.text()}`);
  return user.get(`/images/${encodeURIComponent(`${name}:${tag}`)}`);
}
