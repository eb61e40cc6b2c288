import { Busboy } from '@fastify/busboy';
import {
  ApiError,
  assertStorable,
  BYTES_PER_MB,
  invalidField,
  messageOf,
  quote,
  validateInput,
} from '#platform';
import type { DtoClass } from '#platform';
import { MAX_ZIP_BYTES } from '../limits.js';

const MAX_PARTS = 64;
/** The zip, plus an allowance for the other fields. */
export const MAX_UPLOAD_BYTES = MAX_ZIP_BYTES + BYTES_PER_MB;
const CURL_HINT = 'as curl does with -F code=@function.zip';

export interface Upload<Fields> {
  fields: Fields;
  zip: Buffer;
}

/** Reads a form whose part `code` is a zip, and whose other parts are the fields of `Dto`. */
export async function uploadOf<Fields extends object>(
  Dto: DtoClass<Fields>,
  contentType: string,
  body: Buffer,
): Promise<Upload<Fields>> {
  if (!/^multipart\/form-data/i.test(contentType)) {
    throw new ApiError(
      'INVALID_INPUT',
      `The body must be multipart/form-data. Send it ${CURL_HINT}.`,
    );
  }
  const parts = await partsOf(contentType, body).catch((error: unknown) => {
    throw new ApiError('INVALID_INPUT', `The form cannot be read: ${messageOf(error)}.`);
  });
  const zip = parts.get('code');
  parts.delete('code');
  const [misplaced] =
    [...parts].find(([, part]) => part.toString('latin1', 0, 4) === 'PK\x03\x04') ?? [];
  if (misplaced)
    throw invalidField('code', `is the field for the zip, and not ${quote(misplaced)}`);
  const given = Object.fromEntries([...parts].map(([name, part]) => [name, valueOf(name, part)]));
  assertStorable(given, '');
  const fields = validateInput(Dto, given, 'query');

  if (!zip?.length) throw invalidField('code', `is required. Send a zip ${CURL_HINT}`);
  if (/^[^\0]{1,200}\.zip$/i.test(zip.toString('latin1', 0, 256))) {
    throw invalidField('code', `must be the file, and not its name. Send it ${CURL_HINT}`);
  }
  if (zip.length > MAX_ZIP_BYTES) {
    const message = `code is ${zip.length} bytes, which is over the limit of ${MAX_ZIP_BYTES}.`;
    throw new ApiError('PAYLOAD_TOO_LARGE', message, { limit: MAX_ZIP_BYTES });
  }
  return { fields, zip };
}

function valueOf(name: string, part: Buffer): unknown {
  const text = part.toString().trim();
  if (name !== 'env_vars') return text;
  try {
    return text ? JSON.parse(text) : undefined;
  } catch {
    throw invalidField(name, 'must be a list in JSON');
  }
}

function partsOf(contentType: string, body: Buffer): Promise<Map<string, Buffer>> {
  return new Promise((resolve, reject) => {
    const parts = new Map<string, Buffer[]>();
    const form = new Busboy({
      headers: { 'content-type': contentType },
      limits: { parts: MAX_PARTS },
      // Every part is read as bytes, so that a zip without a file name is not decoded as text.
      isPartAFile: () => true,
    });
    form.on('file', (name: string | undefined, stream) => {
      const chunks: Buffer[] = [];
      if (name === undefined) reject(new Error('a part has no name'));
      else if (parts.has(name)) reject(new Error(`it has ${quote(name)} twice`));
      else parts.set(name, chunks);
      stream.on('data', (chunk: Buffer) => chunks.push(chunk)).on('error', reject);
    });
    form.on('partsLimit', () => reject(new Error(`it has over ${MAX_PARTS} parts`)));
    form.on('error', reject).on('finish', () => {
      resolve(new Map([...parts].map(([name, chunks]) => [name, Buffer.concat(chunks)])));
    });
    form.end(body);
  });
}
