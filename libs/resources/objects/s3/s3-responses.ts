import type { FastifyReply, FastifyRequest } from 'fastify';
import { Download, noteFailure, SECOND_MS } from '#platform';
import type { S3Response } from './action.js';
import { s3ErrorOf } from './s3-errors.js';
import { PROLOG, writeXml } from './xml.js';

const KEEP_ALIVE_MS = 5 * SECOND_MS;

export async function send(reply: FastifyReply, answer: S3Response | Download): Promise<void> {
  if (answer instanceof Download) return answer.send(reply);
  const { status, headers = {}, xml } = answer;
  for (const [name, value] of Object.entries(headers)) if (value) reply.header(name, value);
  if (status) reply.status(status);
  if (xml) reply.type('application/xml').send(PROLOG + writeXml(...xml));
  else reply.send();
}

function failureOf(error: unknown, requestId: string) {
  const failure = noteFailure(error, requestId);
  const { code, status } = s3ErrorOf(failure);
  const content = { Code: code, Message: failure.message, RequestId: requestId };
  return { status, xml: ['Error', content] satisfies S3Response['xml'] };
}

export function sendError(error: unknown, { id }: FastifyRequest, reply: FastifyReply): void {
  const { status, xml } = failureOf(error, id);
  void send(reply.status(status), { xml });
}

/** Sends white space while `work` runs, since a client would otherwise time out and ask again. */
export async function sendSlow(reply: FastifyReply, work: Promise<S3Response | Download>) {
  const { raw: response, request } = reply;
  const timer = setInterval(() => {
    if (!response.headersSent) {
      const headers = { 'content-type': 'application/xml', 'x-amz-request-id': request.id };
      reply.hijack().raw.writeHead(200, headers).write(PROLOG);
    }
    response.write(' ');
  }, KEEP_ALIVE_MS);
  const answer = await work
    .finally(() => clearInterval(timer))
    .catch((error: unknown): S3Response => {
      if (!response.headersSent) throw error;
      return { xml: failureOf(error, request.id).xml };
    });
  if (!response.headersSent) await send(reply, answer);
  else response.end('xml' in answer && answer.xml ? writeXml(...answer.xml) : '');
}
