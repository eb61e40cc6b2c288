import type { FastifyReply } from 'fastify';

/** A request to `/v2/<name>/…/<ref>`. */
export interface RegistryCall {
  name: string;
  /** A tag, a digest or an upload. */
  ref: string;
  body: AsyncIterable<Buffer>;
  reply: FastifyReply;
}

export async function sendCreated(reply: FastifyReply, location: string, digest: string) {
  await reply.status(201).headers({ location, 'docker-content-digest': digest }).send();
}
