// An image's manifest and config, as the OCI image specification and Docker's schema 2 define them.
import { z } from 'zod';
import { ApiError, BYTES_PER_MB } from '#platform';
import type { ImageBlob } from './image-blob.entity.js';
import { DIGEST } from './image-names.js';

const MAX_DOCUMENT_BYTES = BYTES_PER_MB;
/** Docker refuses an image with more. */
export const MAX_LAYERS = 125;

const ARCHITECTURE = process.arch === 'x64' ? 'amd64' : process.arch;
const OCI = 'application/vnd.oci.image';
const MANIFEST_TYPES = [
  `${OCI}.manifest.v1+json`,
  'application/vnd.docker.distribution.manifest.v2+json',
] as const;

const digest = z.string().regex(DIGEST);
const descriptor = z.object({ digest });

const manifestSchema = z.object({
  schemaVersion: z.literal(2),
  mediaType: z
    .enum(MANIFEST_TYPES, { error: 'must be that of one image, for one platform' })
    .default(MANIFEST_TYPES[0]),
  config: descriptor,
  layers: z.array(descriptor).max(MAX_LAYERS),
});

const indexSchema = z.object({
  manifests: z
    .array(descriptor.extend({ platform: z.object({ architecture: z.string() }).optional() }))
    .optional(),
});

const configSchema = z.object({
  config: z.object({ ExposedPorts: z.record(z.string(), z.unknown()).nullish() }).nullish(),
  rootfs: z.object({ diff_ids: z.array(digest).max(MAX_LAYERS).nullish() }),
});

function parse<T>(what: string, schema: z.ZodType<T>, bytes: Buffer): T {
  const refuse = (fault: string) => new ApiError('INVALID_INPUT', `The image's ${what} ${fault}.`);
  let json: unknown;
  try {
    json = JSON.parse(bytes.toString());
  } catch {
    throw refuse('is not JSON');
  }
  const { data, error } = schema.safeParse(json);
  if (!error) return data;
  throw refuse(`is not valid. ${error.issues[0]?.path.join('.')}: ${error.issues[0]?.message}`);
}

export function assertDocumentSize(what: string, bytes: number): void {
  if (bytes <= MAX_DOCUMENT_BYTES) return;
  throw new ApiError(
    'PAYLOAD_TOO_LARGE',
    `The image's ${what} is over ${MAX_DOCUMENT_BYTES} bytes.`,
  );
}

export const parseManifest = (bytes: Buffer) => parse('manifest', manifestSchema, bytes);

/** The digest of the image to take from an index. Undefined for a manifest that is no index. */
export function imageInIndex(bytes: Buffer): string | undefined {
  const { manifests } = parse('manifest', indexSchema, bytes);
  if (!manifests) return undefined;
  // Docker adds attestations to an index, as images of an unknown platform.
  const images = manifests.filter(({ platform }) => platform?.architecture !== 'unknown');
  const chosen =
    images.length === 1
      ? images[0]
      : images.find((it) => it.platform?.architecture === ARCHITECTURE);
  if (chosen) return chosen.digest;
  throw new ApiError('INVALID_INPUT', `The index has no image for ${ARCHITECTURE}.`);
}

/** `exposedPorts` has the TCP ports, lowest first. */
export function parseConfig(bytes: Buffer): { diffIds: string[]; exposedPorts: number[] } {
  const { config, rootfs } = parse('config', configSchema, bytes);
  const ports = Object.keys(config?.ExposedPorts ?? {})
    .map((port) => Number(/^(\d+)(\/tcp)?$/i.exec(port)?.[1]))
    .filter((port) => port >= 1 && port <= 65_535);
  return {
    diffIds: rootfs.diff_ids ?? [],
    exposedPorts: [...new Set(ports)].sort((one, other) => one - other),
  };
}

export function manifestOf(config: ImageBlob, layers: ImageBlob[]): Buffer {
  const describe = (type: string, it: ImageBlob) => ({
    mediaType: `${OCI}.${type}`,
    digest: it.digest,
    size: it.blob.sizeBytes,
  });
  const manifest = {
    schemaVersion: 2,
    mediaType: MANIFEST_TYPES[0],
    config: describe('config.v1+json', config),
    layers: layers.map((it) =>
      describe(`layer.v1.tar${it.digest === it.diffId ? '' : '+gzip'}`, it),
    ),
  };
  return Buffer.from(JSON.stringify(manifest));
}
