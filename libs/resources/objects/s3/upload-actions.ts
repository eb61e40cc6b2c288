import { Injectable } from '@nestjs/common';
import { BYTES_PER_MB } from '#platform';
import { checksumOf } from '../checksums.js';
import type { Checksum } from '../checksums.js';
import { descriptionIn, pathOf } from '../names.js';
import { Refusal } from '../refusal.js';
import { MAX_PARTS } from '../upload.entity.js';
import type { UploadPart } from '../upload.entity.js';
import { MAX_UPLOADS, noUpload, UploadsService } from '../uploads.service.js';
import type { OpenUpload } from '../uploads.service.js';
import { checksumElement, checksumHeader, quoted, spellingOf, versionHeader } from './action.js';
import type { Action, Answer } from './action.js';
import { isCopy, ObjectActions } from './object-actions.js';
import type { S3Request } from './request.js';
import type { XmlElement } from './xml.js';

const MIN_PART_BYTES = 5 * BYTES_PER_MB;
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
      line: 'POST /bucket/key?uploads',
      access,
      run: async (request) => {
        const { bucket, key, headers } = await this.objects.at(request);
        const { id } = await this.uploads.begin(bucket, key, descriptionIn(headers));
        return {
          xml: ['InitiateMultipartUploadResult', { Bucket: bucket.name, Key: key, UploadId: id }],
        };
      },
    },
    {
      line: 'PUT /bucket/key?uploadId',
      takes: ['partNumber'],
      access,
      isSlow: isCopy,
      run: (it) => this.putPart(it),
    },
    {
      line: 'POST /bucket/key?uploadId',
      access,
      isSlow: () => true,
      run: (it) => this.complete(it),
    },
    {
      line: 'DELETE /bucket/key?uploadId',
      access,
      run: async (it) => this.uploads.abort(await this.open(it)).then(() => ({ status: 204 })),
    },
    {
      line: 'GET /bucket/key?uploadId',
      takes: ['max-parts', 'part-number-marker', 'encoding-type'],
      access: 'storage:read',
      run: (it) => this.listParts(it),
    },
    {
      line: 'GET /bucket?uploads',
      takes: ['prefix', 'max-uploads', 'key-marker', 'upload-id-marker', 'encoding-type'],
      access: 'storage:read',
      run: (it) => this.listUploads(it),
    },
  ];

  private async open(request: S3Request): Promise<OpenUpload> {
    const id = request.query.get('uploadId') ?? '';
    const { bucket, key } = await this.objects.at(request);
    const open = await this.uploads.open(id);
    if (open.bucket.id === bucket.id && open.upload.key === key) return open;
    throw noUpload(id);
  }

  private async putPart(request: S3Request): Promise<Answer> {
    const number = request.whole('partNumber', 0, Infinity);
    if (number < 1 || number > MAX_PARTS) {
      throw new Refusal('InvalidArgument', `partNumber must be from 1 to ${MAX_PARTS}.`);
    }
    const open = await this.open(request);
    const incoming = isCopy(request)
      ? (await this.objects.source(request)).incoming
      : request.incoming();
    const { etag, checksum } = await this.uploads.putPart(open, number, incoming);
    if (!isCopy(request)) return { headers: { etag: quoted(etag), ...checksumHeader(checksum) } };
    const result = { ETag: quoted(etag), LastModified: new Date(), ...checksumElement(checksum) };
    return { xml: ['CopyPartResult', result] };
  }

  private async complete(request: S3Request): Promise<Answer> {
    const at = await this.objects.at(request);
    const { upload } = await this.open(request);
    const named = (await request.xml('CompleteMultipartUpload', false)).all('Part');
    const parts = chosen(named, await this.uploads.partsOf(upload));
    const checksum = await this.checksumOfWhole(request, parts);
    const object = await this.uploads.complete(at, upload, parts, { sha256: null, checksum });
    const { protocol, host } = request.http;
    const result = {
      Location: `${protocol}://${host}/s3/${at.bucket.name}/${pathOf(at.key)}`,
      Bucket: at.bucket.name,
      Key: at.key,
      ETag: quoted(object.etag),
      ...checksumElement(checksum),
    };
    return { headers: versionHeader(object), xml: ['CompleteMultipartUploadResult', result] };
  }

  /** One that is claimed is checked: against the parts' own if it is made of them, and else by reading. */
  private async checksumOfWhole(request: S3Request, parts: UploadPart[]): Promise<Checksum | null> {
    const claim = request.checksum();
    if (!claim) return null;
    const { algorithm } = claim;
    const value = claim.claimed() ?? '';
    const suffix = value.includes('-') ? `-${parts.length}` : '';
    const sums = parts.map(({ content }) => Buffer.from(content.checksum?.value ?? '', 'base64'));
    const found = await (suffix
      ? checksumOf(algorithm, sums)
      : this.uploads.sum(algorithm, parts, request.http.socket));
    if (found.toString('base64') + suffix === value) return { algorithm, value };
    throw new Refusal('BadDigest', `The parts together do not have that ${algorithm}.`);
  }

  private async listParts(request: S3Request): Promise<Answer> {
    const { upload, bucket } = await this.open(request);
    const after = request.whole('part-number-marker', 0, MAX_PARTS);
    const MaxParts = request.whole('max-parts', PARTS_PER_PAGE, PARTS_PER_PAGE);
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

  private async listUploads(request: S3Request): Promise<Answer> {
    const [prefix = '', key = '', id] = ['prefix', 'key-marker', 'upload-id-marker'].map((name) =>
      request.query.get(name),
    );
    const { bucket } = await this.objects.at(request);
    const MaxUploads = request.whole('max-uploads', MAX_UPLOADS, MAX_UPLOADS);
    const every = await this.uploads.in(bucket);
    // A marker that has been aborted meanwhile leaves the rest of its key to be listed.
    const position = id ? (every.find((it) => it.id === id)?.position ?? 0) : Infinity;
    const all = every.filter((it) => {
      const order = Buffer.compare(Buffer.from(it.key), Buffer.from(key)) || it.position - position;
      return order > 0 && it.key.startsWith(prefix);
    });
    const page = all.slice(0, MaxUploads);
    const { EncodingType, spell } = spellingOf(request);
    const result = {
      Bucket: bucket.name,
      Prefix: spell(prefix),
      EncodingType,
      MaxUploads,
      NextKeyMarker: spell(page.at(-1)?.key),
      NextUploadIdMarker: page.at(-1)?.id,
      IsTruncated: all.length > page.length,
      Upload: page.map((it) => ({ Key: spell(it.key), UploadId: it.id, Initiated: it.createdAt })),
    };
    return { xml: ['ListMultipartUploadsResult', result] };
  }
}

/** The parts that a CompleteMultipartUpload names. */
function chosen(named: XmlElement[], stored: UploadPart[]): UploadPart[] {
  if (named.length === 0) throw new Refusal('MalformedXML', 'It must name at least one part.');
  const byNumber = new Map(stored.map((part) => [part.number, part]));
  const numbers = named.map((element) => Number(element.textOf('PartNumber')));
  if (numbers.some((number, at) => number <= (numbers[at - 1] ?? -Infinity))) {
    throw new Refusal('InvalidPartOrder', 'The parts must be in the order of their numbers.');
  }
  return named.map((element, at) => {
    const number = numbers[at] ?? 0;
    const part = byNumber.get(number);
    const [name, sum] = Object.entries(checksumElement(part?.content.checksum ?? null))[0] ?? [''];
    const etag = element.textOf('ETag')?.replaceAll('"', '').trim();
    if (!part || part.content.etag !== etag || (element.textOf(name) ?? sum) !== sum) {
      throw new Refusal('InvalidPart', `There is no part ${number} with that ETag and checksum.`);
    }
    if (part.content.sizeBytes >= MIN_PART_BYTES || at === named.length - 1) return part;
    const message = `Part ${number} has ${part.content.sizeBytes} bytes, and all but the last need ${MIN_PART_BYTES}.`;
    throw new Refusal('EntityTooSmall', message);
  });
}
