// The command's side of a sign-in at an OpenID provider. The key never passes through the browser.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createInterface } from 'node:readline';
import type { Client, Schemas } from '#client';
import { EXIT, Failure } from '../failure.js';
import { remark } from '../terminal/print.js';

const WAIT_MS = 10 * 60 * 1000;

/** Resolves to the query that the browser brings to `server`, or that the user pastes. */
function answerFor(state: string | null, server: Server, signal: AbortSignal): Promise<string> {
  return new Promise((resolve, reject) => {
    const take = (address: string) => {
      const query = new URLSearchParams(address.trim().replace(/^[^?]*/, ''));
      const isOurs = query.get('state') === state;
      if (isOurs) resolve(query.toString());
      return isOurs;
    };
    server.on('request', (request, response) => {
      const isOurs = take(request.url ?? '');
      response
        .writeHead(isOurs ? 200 : 404, { 'content-type': 'text/plain', connection: 'close' })
        .end(isOurs ? 'You can close this page, and go back to the terminal.' : 'Not found.');
    });
    createInterface({ input: process.stdin, signal }).on('line', (line) => {
      if (line.trim() && !take(line)) remark('That is not the address that this sign-in ends at.');
    });
    const giveUp = () => reject(new Failure('No answer has come from the browser.', EXIT.timedOut));
    setTimeout(giveUp, WAIT_MS).unref();
  });
}

export async function signInWithBrowser(
  client: Client,
  start: 'POST /auth/sso/start' | 'POST /auth/sso/links',
  invitationToken?: string,
): Promise<Schemas['SessionDto']> {
  const server = createServer().listen(0, '127.0.0.1');
  const ended = new AbortController();
  try {
    await once(server, 'listening');
    const { port } = server.address() as AddressInfo;
    const { authorization_url: url, secret } = await client.call(start, { body: { port } });
    remark(`Open this page in a browser:\n\n${url}\n`);
    remark(
      'If the browser is on another machine, its last page will not load. Paste its address here.',
    );
    const answer = await answerFor(new URL(url).searchParams.get('state'), server, ended.signal);
    const body = { secret, answer, invitation_token: invitationToken };
    return await client.call('POST /auth/sso/finish', { body });
  } finally {
    ended.abort();
    server.close().closeAllConnections();
  }
}
