import { Injectable } from '@nestjs/common';
import type { OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance, FastifyReply } from 'fastify';
import {
  anonymousRateKeyOf,
  ApiError,
  ConcurrencyLimiter,
  currentActor,
  Database,
  quote,
  RateLimit,
} from '#platform';
import { SignedAccess } from '#resources/identity';
import { BucketsStore } from '../buckets/buckets.store.js';
import { StorageError } from '../storage-error.js';
import type { Action } from './action.js';
import { BucketActions } from './bucket-actions.js';
import { ObjectActions } from './object-actions.js';
import { S3Request } from './s3-request.js';
import { send, sendError, sendSlow } from './s3-responses.js';
import { UploadActions } from './upload-actions.js';

/**
 * Headers that ask for a feature which is not supported, unless their value is in `NO_OP_VALUES`.
 */
const UNSUPPORTED_HEADERS =
  /^x-amz-(acl|grant-|tagging$|storage-class|website-|write-offset|if-match-|(bucket-)?object-lock-|(copy-source-)?server-side-encryption|checksum-(?!mode|type|algorithm|crc|sha(1|256)$))/;
const NO_OP_VALUES = /^(|private|bucket-owner-full-control|STANDARD|false)$/i;

/** Serves the S3 protocol, in path style. AWS fixes its form, so it does not use `@Route`. */
@Injectable()
export class S3Endpoint implements OnModuleInit {
  private readonly actions: Map<string, Action>;

  constructor(
    private readonly http: HttpAdapterHost,
    private readonly access: SignedAccess,
    private readonly rateLimit: RateLimit,
    private readonly db: Database,
    private readonly limiter: ConcurrencyLimiter,
    private readonly buckets: BucketsStore,
    bucketActions: BucketActions,
    objectActions: ObjectActions,
    uploadActions: UploadActions,
  ) {
    const all = [...bucketActions.all, ...objectActions.all, ...uploadActions.all];
    this.actions = new Map(all.map((action) => [action.route, action]));
  }

  onModuleInit(): void {
    for (const url of ['/s3', '/s3/*']) {
      this.http.httpAdapter.getInstance<FastifyInstance>().route({
        url,
        method: ['GET', 'HEAD', 'PUT', 'POST', 'DELETE'],
        errorHandler: sendError,
        config: { takesStream: true, isTraffic: true },
        handler: async (request, reply) => {
          reply.header('x-amz-request-id', request.id);
          await this.serve(new S3Request(request), reply);
          return reply;
        },
      });
    }
  }

  private async serve(request: S3Request, reply: FastifyReply): Promise<void> {
    const action = this.actionOf(request);
    const { access, isManagement } = action;
    if (request.isSigned) {
      const signed = {
        access,
        isChange: access !== 'storage:read',
        isTraffic: !isManagement,
        // A grant on one bucket covers its objects, and not the bucket's own existence or settings.
        targetOf: () => (isManagement ? undefined : request.bucket),
      };
      request.chain = await this.access.authenticate(
        request.http,
        request.payloadHash,
        's3',
        signed,
      );
    } else await this.authorizeAnonymous(request, action);

    const run = () => action.run(request);
    const work = isManagement
      ? this.limiter.run(currentActor().tenantId, () => this.db.transaction(run))
      : run();
    await (action.isSlow?.(request) ? sendSlow(reply, work) : send(reply, await work));
  }

  private actionOf({ http, bucket, key, query, headers }: S3Request): Action {
    const path = `${http.method} /${bucket && 'bucket'}${key && '/key'}`;
    const selector = [...query.keys()].find((name) => this.actions.has(`${path}?${name}`));
    const action = this.actions.get(selector ? `${path}?${selector}` : path);
    const unsupported = unsupportedParamOf(query, action, selector) ?? unsupportedHeaderOf(headers);
    if (action && unsupported === undefined) return action;

    const detail = unsupported ? ` with ${quote(unsupported)}` : '';
    throw new StorageError('NotImplemented', `${path}${detail} is not served.`);
  }

  /** Anyone may read the current objects of a public bucket. */
  private async authorizeAnonymous({ http, bucket: name, query }: S3Request, { route }: Action) {
    const isPlain = ![...query.keys()].some((param) => /^(versionId$|response-)/.test(param));
    const isRead = /^(GET|HEAD) \/bucket\/key$/.test(route) && isPlain;
    const bucket = isRead ? await this.buckets.findInAnyTenant(name) : undefined;
    await this.rateLimit[bucket?.isPublic ? 'countTraffic' : 'count'](anonymousRateKeyOf(http));
    if (!bucket?.isPublic) {
      const advice = 'Sign it with Signature Version 4 and a key from POST /auth/access-keys.';
      throw new ApiError('FORBIDDEN', `The request has no signature. ${advice}`);
    }
    const { userId, tenantId } = bucket;
    http.context.actor = { userId, tenantId, permissions: [], isOperator: false };
  }
}

function unsupportedParamOf(query: S3Request['query'], action?: Action, selector?: string) {
  const isSupported = (name: string) =>
    action?.refusedParams
      ? !action.refusedParams.includes(name)
      : action?.allowedParams?.includes(name);
  for (const [name, value] of query) {
    const isIgnored = name === selector || (name === 'delimiter' && value === '');
    if (!isIgnored && !isSupported(name)) return name;
  }
  return undefined;
}

const unsupportedHeaderOf = (headers: S3Request['headers']) =>
  Object.entries(headers).find(
    ([name, value]) =>
      value !== undefined && UNSUPPORTED_HEADERS.test(name) && !NO_OP_VALUES.test(value),
  )?.[0];
