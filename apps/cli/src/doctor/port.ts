import type { Client } from '#client';
import { BootError, codeOf, tryListening } from '#platform';
import { ownSetting, ownUrl } from '../local/own-settings.js';
import { findingsOf } from './finding.js';
import type { Finding } from './finding.js';

const TIMEOUT_MS = 3000;
const { ok, fault } = findingsOf('ports');

async function isCloudyardAt(client: Client, host: string, port: number): Promise<boolean> {
  const request = client
    .with({ url: ownUrl(host, port), key: undefined })
    .answer('GET /health/live', { signal: AbortSignal.timeout(TIMEOUT_MS) });
  const [answer] = await Promise.allSettled([request]);
  return answer.status === 'fulfilled' && typeof answer.value.data === 'object';
}

async function checkAddress(client: Client, host: string, port: number): Promise<Finding> {
  const code = await tryListening(host, port).then(() => undefined, codeOf);
  if (!code) return ok(`Port ${port} is free for the API.`);
  if (code !== 'EADDRINUSE')
    return fault(`Nothing can listen on ${host}:${port} (${code}).`, 'Change HOST or PORT.');
  if (await isCloudyardAt(client, host, port)) return ok(`Cloudyard listens on port ${port}.`);
  const remedy = `Stop that program, or run: PORT=${port + 1} cloudyard up`;
  return fault(`Another program listens on port ${port}.`, remedy);
}

export async function checkPort(client: Client): Promise<Finding> {
  try {
    return await checkAddress(client, ownSetting('HOST'), ownSetting('PORT'));
  } catch (error) {
    if (!(error instanceof BootError)) throw error;
    return fault(error.message.replace(/\s+/g, ' '), 'Change HOST or PORT.');
  }
}
