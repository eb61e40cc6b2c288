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
import { BucketsService } from '../buckets.service.js';
import { Refusal } from '../refusal.js';
import type { Action } from './action.js';
import { BucketActions } from './bucket-actions.js';
import { ObjectActions } from './object-actions.js';
import { refuse, send, sendSlow } from './replies.js';
import { S3Request } from './request.js';
import { UploadActions } from './upload-actions.js';

/** Headers that ask for what is not offered, unless their value is one of those that ask for nothing. */
const UNSERVED =
  /^x-amz-(acl|grant-|tagging$|storage-class|website-|write-offset|if-match-|(bucket-)?object-lock-|(copy-source-)?server-side-encryption|checksum-(?!mode|type|algorithm|crc|sha(1|256)$))/;
const HARMLESS = /^(|private|bucket-owner-full-control|STANDARD|false)$/i;

/** The S3 protocol, in path style. AWS fixes its form, so it stands beside the routes. */
@Injectable()
export class S3Endpoint implements OnModuleInit {
  private readonly actions: Map<string, Action>;

  constructor(
    private readonly http: HttpAdapterHost,
    private readonly access: SignedAccess,
    private readonly rateLimit: RateLimit,
    private readonly db: Database,
    private readonly limiter: ConcurrencyLimiter,
    private readonly buckets: BucketsService,
    ofBuckets: BucketActions,
    ofObjects: ObjectActions,
    ofUploads: UploadActions,
  ) {
    const all = [...ofBuckets.all, ...ofObjects.all, ...ofUploads.all];
    this.actions = new Map(all.map((action) => [action.line, action]));
  }

  onModuleInit(): void {
    for (const url of ['/s3', '/s3/*']) {
      this.http.httpAdapter.getInstance<FastifyInstance>().route({
        url,
        method: ['GET', 'HEAD', 'PUT', 'POST', 'DELETE'],
        errorHandler: refuse,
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
      const signed = { access, isChange: access !== 'storage:read', isTraffic: !isManagement };
      request.chain = await this.access.admit(request.http, request.payloadHash, 's3', signed);
    } else await this.admitStranger(request, action);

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
    const stray = [...query]
      .filter(([name, value]) => name !== selector && (name !== 'delimiter' || value))
      .find(([name]) => action?.lacks?.includes(name) ?? !action?.takes?.includes(name));
    const [header] =
      Object.entries(headers).find(
        ([name, it]) => UNSERVED.test(name) && !HARMLESS.test(it ?? ''),
      ) ?? [];
    if (action && !stray && !header) return action;
    const what = stray?.[0] ?? header;
    throw new Refusal(
      'NotImplemented',
      `${path}${what ? ` with ${quote(what)}` : ''} is not served.`,
    );
  }

  /** Anyone may read the present objects of a public bucket. */
  private async admitStranger({ http, bucket: name, query }: S3Request, { line }: Action) {
    const isPlain = ![...query.keys()].some((it) => /^(versionId$|response-)/.test(it));
    const isRead = /^(GET|HEAD) \/bucket\/key$/.test(line) && isPlain;
    const bucket = isRead ? await this.buckets.ofAnyTenant(name) : undefined;
    await this.rateLimit[bucket?.isPublic ? 'countTraffic' : 'count'](anonymousRateKeyOf(http));
    if (!bucket?.isPublic) {
      const advice = 'Sign it with Signature Version 4 and a key from POST /auth/access-keys.';
      throw new ApiError('FORBIDDEN', `The request has no signature. ${advice}`);
    }
    const { userId, tenantId } = bucket;
    http.context.actor = { userId, tenantId, permissions: [], isOperator: false };
  }
}
