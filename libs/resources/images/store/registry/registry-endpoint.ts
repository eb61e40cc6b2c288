import { Injectable } from '@nestjs/common';
import type { OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { ApiError, ERROR_STATUS, noteFailure, quote, routePermissions, streamOf } from '#platform';
import { BasicAccess } from '#resources/identity';
import { IMAGE_NAME } from '../image-names.js';
import { RegistryBlobs } from './registry-blobs.js';
import { RegistryManifests } from './registry-manifests.js';

const PUSH = 'image:create';
routePermissions.add(PUSH);

const PATH = /^(.+)\/(manifests|blobs\/uploads|blobs)(?:\/([^/]*))?$/;

/** The specification's codes. A client shows the code and then the message. */
const CODES: Partial<Record<number, string>> = {
  400: 'MANIFEST_INVALID',
  401: 'UNAUTHORIZED',
  403: 'DENIED',
  404: 'MANIFEST_UNKNOWN',
  413: 'SIZE_INVALID',
  429: 'TOOMANYREQUESTS',
};

const BLOB_CODES: typeof CODES = { 400: 'BLOB_UPLOAD_INVALID', 404: 'BLOB_UNKNOWN' };

function sendError(error: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { type, message } = noteFailure(error, request.id);
  // A client tries a 429 again, which is of no use when the store is full.
  const status = type === 'RESOURCE_LIMIT_EXCEEDED' ? 403 : ERROR_STATUS[type];
  const code =
    (request.url.includes('/blobs/') && BLOB_CODES[status]) || CODES[status] || 'UNKNOWN';
  if (status === 401) reply.header('www-authenticate', 'Basic realm="Cloudyard"');
  void reply.status(status).send({ errors: [{ code, message }] });
}

/**
 * Serves `docker push` and `docker pull`. The OCI distribution specification fixes its form, so it
 * does not use `@Route`.
 */
@Injectable()
export class RegistryEndpoint implements OnModuleInit {
  constructor(
    private readonly http: HttpAdapterHost,
    private readonly access: BasicAccess,
    private readonly blobs: RegistryBlobs,
    private readonly manifests: RegistryManifests,
  ) {}

  onModuleInit(): void {
    for (const url of ['/v2', '/v2/*']) {
      this.http.httpAdapter.getInstance<FastifyInstance>().route({
        url,
        method: ['GET', 'HEAD', 'PUT', 'POST', 'PATCH'],
        errorHandler: sendError,
        config: { takesStream: true, isTraffic: true },
        handler: async (request, reply) => {
          reply.header('docker-distribution-api-version', 'registry/2.0');
          await this.serve(request, reply);
          return reply;
        },
      });
    }
  }

  private async serve(request: FastifyRequest, reply: FastifyReply): Promise<void> {
    const { method } = request;
    const { '*': path } = request.params as { '*'?: string };
    if (!path) {
      await this.access.authenticate(request, { access: 'self' });
      return reply.send({});
    }
    const isChange = method !== 'GET' && method !== 'HEAD';
    await this.access.authenticate(request, { access: isChange ? PUSH : 'image:read', isChange });

    const [, name, part, ref = ''] = PATH.exec(path) ?? [];
    if (name && !IMAGE_NAME.test.test(name)) {
      throw new ApiError('INVALID_INPUT', `The name ${quote(name)} must be ${IMAGE_NAME.means}.`);
    }
    const call = { name: name ?? '', ref, body: streamOf(request), reply };
    const { digest } = request.query as { digest?: unknown };
    switch (`${isChange ? method : 'GET'} ${part}`) {
      case 'GET manifests':
        return this.manifests.read(call);
      case 'PUT manifests':
        return this.manifests.write(call);
      case 'GET blobs':
        return this.blobs.read(call);
      case 'POST blobs/uploads':
        return digest ? this.blobs.finishUpload(call, digest) : this.blobs.beginUpload(call);
      case 'PATCH blobs/uploads':
        return this.blobs.upload(call);
      case 'PUT blobs/uploads':
        return this.blobs.finishUpload(call, digest);
      default:
        throw new ApiError('NOT_FOUND', 'The image store serves only pushes and pulls.');
    }
  }
}
