import { Injectable } from '@nestjs/common';
import { checksumOf } from '../checksums.js';
import type { Checksum } from '../checksums.js';
import { encodeKey } from '../object-keys.js';
import { metadataIn } from '../object-metadata.js';
import { StorageError } from '../storage-error.js';
import { MAX_PARTS } from '../uploads/upload.entity.js';
import type { UploadPart } from '../uploads/upload.entity.js';
import { MAX_UPLOADS, noSuchUpload, UploadsService } from '../uploads/uploads.service.js';
import type { OpenUpload } from '../uploads/uploads.service.js';
import { checksumElement, checksumHeader, keyEncodingOf, quoted, versionHeader } from './action.js';
import type { Action, S3Response } from './action.js';
import { chosenParts } from './chosen-parts.js';
import { isCopy, ObjectActions } from './object-actions.js';
import type { S3Request } from './s3-request.js';

const PARTS_PER_PAGE = 1000;
const access = 'storage:write';

@Injectable()
export class UploadActions {
  constructor(
    private readonly uploads: UploadsService,
    private readonly objects: ObjectActions,
  ) {}

  readonly all: Action[] = [
    {
      route: 'POST /bucket/key?uploads',
      access,
      run: async (request) => {
        const { bucket, key, headers } = await this.objects.targetOf(request);
        const { id } = await this.uploads.begin(bucket, key, metadataIn(headers));
        return {
          xml: ['InitiateMultipartUploadResult', { Bucket: bucket.name, Key: key, UploadId: id }],
        };
      },
    },
    {
      route: 'PUT /bucket/key?uploadId',
      allowedParams: ['partNumber'],
      access,
      isSlow: isCopy,
      run: (request) => this.putPart(request),
    },
    {
      route: 'POST /bucket/key?uploadId',
      access,
      isSlow: () => true,
      run: (request) => this.complete(request),
    },
    {
      route: 'DELETE /bucket/key?uploadId',
      access,
      run: async (request) =>
        this.uploads.abort(await this.openUploadOf(request)).then(() => ({ status: 204 })),
    },
    {
      route: 'GET /bucket/key?uploadId',
      allowedParams: ['max-parts', 'part-number-marker', 'encoding-type'],
      access: 'storage:read',
      run: (request) => this.listParts(request),
    },
    {
      route: 'GET /bucket?uploads',
      allowedParams: ['prefix', 'max-uploads', 'key-marker', 'upload-id-marker', 'encoding-type'],
      access: 'storage:read',
      run: (request) => this.listUploads(request),
    },
  ];

  private async openUploadOf(request: S3Request): Promise<OpenUpload> {
    const id = request.query.get('uploadId');
    if (id === undefined) throw new Error('Only a request with uploadId selects this action');
    const { bucket, key } = await this.objects.targetOf(request);
    const open = await this.uploads.getOpen(id);
    if (open.bucket.id === bucket.id && open.upload.key === key) return open;
    throw noSuchUpload(id);
  }

  private async putPart(request: S3Request): Promise<S3Response> {
    const number = request.integerParam('partNumber', 0, Infinity);
    if (number < 1 || number > MAX_PARTS) {
      throw new StorageError('InvalidArgument', `partNumber must be from 1 to ${MAX_PARTS}.`);
    }
    const open = await this.openUploadOf(request);
    const incoming = isCopy(request)
      ? (await this.objects.copySourceOf(request)).incoming
      : request.incoming();
    const { etag, checksum } = await this.uploads.putPart(open, number, incoming);
    if (!isCopy(request)) return { headers: { etag: quoted(etag), ...checksumHeader(checksum) } };
    const result = { ETag: quoted(etag), LastModified: new Date(), ...checksumElement(checksum) };
    return { xml: ['CopyPartResult', result] };
  }

  private async complete(request: S3Request): Promise<S3Response> {
    const target = await this.objects.targetOf(request);
    const { upload } = await this.openUploadOf(request);
    const named = (await request.xml('CompleteMultipartUpload', false)).all('Part');
    const parts = chosenParts(named, await this.uploads.partsOf(upload));
    const checksum = await this.checksumOfWhole(request, parts);
    const object = await this.uploads.complete(target, upload, parts, { sha256: null, checksum });
    const { protocol, host } = request.http;
    const result = {
      Location: `${protocol}://${host}/s3/${target.bucket.name}/${encodeKey(target.key)}`,
      Bucket: target.bucket.name,
      Key: target.key,
      ETag: quoted(object.etag),
      ...checksumElement(checksum),
    };
    return { headers: versionHeader(object), xml: ['CompleteMultipartUploadResult', result] };
  }

  /**
   * Checks the checksum that the request claims for the whole object. A composite one is computed
   * from the parts' checksums, and any other by reading the parts.
   */
  private async checksumOfWhole(request: S3Request, parts: UploadPart[]): Promise<Checksum | null> {
    const claim = request.checksum();
    if (!claim) return null;
    const { algorithm } = claim;
    const value = claim.claimed();
    const suffix = value?.includes('-') ? `-${parts.length}` : '';
    const sums = parts.flatMap(({ content: { checksum } }) =>
      checksum ? [Buffer.from(checksum.value, 'base64')] : [],
    );
    const actual = await (suffix
      ? checksumOf(algorithm, sums)
      : this.uploads.checksumOf(algorithm, parts, request.http.socket));
    if (actual.toString('base64') + suffix === value) return { algorithm, value };
    throw new StorageError('BadDigest', `The parts together do not have that ${algorithm}.`);
  }

  private async listParts(request: S3Request): Promise<S3Response> {
    const { upload, bucket } = await this.openUploadOf(request);
    const after = request.integerParam('part-number-marker', 0, MAX_PARTS);
    const MaxParts = request.integerParam('max-parts', PARTS_PER_PAGE, PARTS_PER_PAGE);
    const all = (await this.uploads.partsOf(upload)).filter(({ number }) => number > after);
    const page = all.slice(0, MaxParts);
    const result = {
      Bucket: bucket.name,
      Key: upload.key,
      UploadId: upload.id,
      MaxParts,
      PartNumberMarker: after,
      NextPartNumberMarker: page.at(-1)?.number,
      IsTruncated: all.length > page.length,
      Part: page.map(({ number, createdAt, content: { etag, sizeBytes, checksum } }) => ({
        PartNumber: number,
        LastModified: createdAt,
        ETag: quoted(etag),
        Size: sizeBytes,
        ...checksumElement(checksum),
      })),
    };
    return { xml: ['ListPartsResult', result] };
  }

  private async listUploads(request: S3Request): Promise<S3Response> {
    const prefix = request.query.get('prefix') ?? '';
    const key = request.query.get('key-marker') ?? '';
    const id = request.query.get('upload-id-marker');
    const { bucket } = await this.objects.targetOf(request);
    const MaxUploads = request.integerParam('max-uploads', MAX_UPLOADS, MAX_UPLOADS);
    const uploads = await this.uploads.list(bucket);
    // If the marker's upload has been aborted meanwhile, all uploads of its key are listed.
    const position = id ? (uploads.find((upload) => upload.id === id)?.position ?? 0) : Infinity;
    const all = uploads.filter((upload) => {
      const order =
        Buffer.compare(Buffer.from(upload.key), Buffer.from(key)) || upload.position - position;
      return order > 0 && upload.key.startsWith(prefix);
    });
    const page = all.slice(0, MaxUploads);
    const { EncodingType, encode } = keyEncodingOf(request);
    const result = {
      Bucket: bucket.name,
      Prefix: encode(prefix),
      EncodingType,
      MaxUploads,
      NextKeyMarker: encode(page.at(-1)?.key),
      NextUploadIdMarker: page.at(-1)?.id,
      IsTruncated: all.length > page.length,
      Upload: page.map((upload) => ({
        Key: encode(upload.key),
        UploadId: upload.id,
        Initiated: upload.createdAt,
      })),
    };
    return { xml: ['ListMultipartUploadsResult', result] };
  }
}
