import { hash } from 'node:crypto';
import { isIP } from 'node:net';
import { Injectable } from '@nestjs/common';
import type { OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { headerOf, INGRESS_HEADER, Keyring } from '#platform';

/** What the ingress sends to the api, and no client knows. */
export const ingressTokenOf = (keyring: Keyring): string =>
  hash('sha256', keyring.stableDigest('the ingress'));

/**
 * Believes the ingress about a request's client, for rate limits, the audit log and the URLs in
 * answers. Its address would not prove it to be the ingress, since the relay and local users share that.
 */
@Injectable()
export class ForwardedClients implements OnModuleInit {
  constructor(
    private readonly http: HttpAdapterHost,
    private readonly keyring: Keyring,
  ) {}

  onModuleInit(): void {
    this.http.httpAdapter
      .getInstance<FastifyInstance>()
      .addHook('onRequest', (request, _, done) => {
        if (INGRESS_HEADER in request.headers) this.adopt(request);
        done();
      });
  }

  private adopt(request: FastifyRequest): void {
    const address = headerOf(request, 'x-real-ip') ?? '';
    // Hashes are compared, so that the time taken says nothing about the token.
    const given = hash('sha256', headerOf(request, INGRESS_HEADER) ?? '');
    if (given !== hash('sha256', ingressTokenOf(this.keyring)) || !isIP(address)) return;
    Object.defineProperties(request, { ip: { value: address }, protocol: { value: 'https' } });
    if (request.context.client) request.context.client.address = address;
  }
}
