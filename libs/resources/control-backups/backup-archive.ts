// A backup is a gzipped and encrypted dump in parts, and a manifest. The manifest is written last,
// so a backup that has one is finished. The dump's key and the installation's secrets are in the
// manifest, in a box that only the recovery key opens.
import { randomBytes } from 'node:crypto';
import { pipeline } from 'node:stream';
import type { Transform } from 'node:stream';
import { text } from 'node:stream/consumers';
import { createGunzip, createGzip } from 'node:zlib';
import { z } from 'zod';
import {
  BootError,
  DamagedBlob,
  decryptStream,
  encryptStream,
  KEY_BYTES,
  messageOf,
  openBucket,
  PartedBlobs,
  sealFor,
} from '#platform';
import type { BackupStoreSettings, Bucket, Dump, KeyPair } from '#platform';
import { expiredOf, nameOf, parseName, shortIdOf } from './backup-names.js';
import type { BackupName } from './backup-names.js';
import { BACKUP_SECRETS } from './backup-secrets.js';
import type { BackupSecrets } from './backup-secrets.js';

const FOLDER = 'control-backups';
const FORMAT = 1;

const MANIFEST = z.object({ format: z.number(), publicKey: z.string(), box: z.base64() });
const BOX = z.object({
  installationId: z.string(),
  migrations: z.array(z.string()),
  secrets: BACKUP_SECRETS,
  dumpKey: z.base64(),
  sizeBytes: z.number(),
  sha256: z.string(),
});

const manifestKeyOf = (name: string) => `${FOLDER}/${name}.json`;
/** The box is bound to the name, so an old backup cannot be passed off as a new one. */
const contextOf = (name: string) => `control backup ${name}`;

/** An error of the source destroys `transform`, so its reader gets that error and no callback has to. */
const through = (transform: Transform, source: AsyncIterable<Buffer>): AsyncIterable<Buffer> =>
  pipeline(source, transform, () => undefined);

function throwStoreFailure(cause: unknown): never {
  throw new BootError(`The backup store cannot be used: ${messageOf(cause)}`, { cause });
}

/** The backups of the control database in one store. */
export class BackupArchive {
  private readonly blobs: PartedBlobs;

  private constructor(private readonly bucket: Bucket) {
    this.blobs = new PartedBlobs(bucket, throwStoreFailure);
  }

  /** Resolves to undefined if the settings name no store. */
  static async open(settings: BackupStoreSettings): Promise<BackupArchive | undefined> {
    if (!settings.CLOUDYARD_BACKUP_STORE) return undefined;
    const bucket = await openBucket(settings.CLOUDYARD_BACKUP_STORE, {
      CLOUDYARD_S3_ENDPOINT: settings.CLOUDYARD_BACKUP_S3_ENDPOINT,
      CLOUDYARD_S3_REGION: settings.CLOUDYARD_BACKUP_S3_REGION,
      CLOUDYARD_S3_ACCESS_KEY_ID: settings.CLOUDYARD_BACKUP_S3_ACCESS_KEY_ID,
      CLOUDYARD_S3_SECRET_ACCESS_KEY: settings.CLOUDYARD_BACKUP_S3_SECRET_ACCESS_KEY,
    });
    return new BackupArchive(bucket);
  }

  async write(installationId: string, dump: Dump, secrets: BackupSecrets, publicKey: string) {
    const name = nameOf(dump.takenAt, installationId);
    const dumpKey = randomBytes(KEY_BYTES);
    const encrypted = encryptStream(dumpKey, through(createGzip(), dump.chunks));
    const { sizeBytes, sha256 } = await this.blobs.write(`${FOLDER}/${name}`, encrypted);

    const contents: z.input<typeof BOX> = {
      installationId,
      migrations: dump.migrations,
      secrets,
      dumpKey: dumpKey.toString('base64'),
      sizeBytes,
      sha256,
    };
    const box = sealFor(publicKey, contents, contextOf(name)).toString('base64');
    await this.writeManifest(name, { format: FORMAT, publicKey, box });
    return { name, sizeBytes };
  }

  /** The finished backups, oldest first. */
  async list(): Promise<BackupName[]> {
    return (await this.listWithFiles()).filter(({ isFinished }) => isFinished);
  }

  /**
   * Opens a backup's manifest. Each call of `readDump` streams the dump anew. Both throw
   * `DamagedBlob` for anything that is not as it was written.
   */
  async unseal(name: string, recoveryKey: KeyPair) {
    const { format, publicKey, box } = await this.readManifest(name);
    if (format !== FORMAT) {
      throw new BootError(
        `The backup ${name} has the format ${format}, which needs a later release.`,
      );
    }
    let opened: unknown;
    try {
      opened = recoveryKey.open(Buffer.from(box, 'base64'), contextOf(name));
    } catch (cause) {
      if (publicKey === recoveryKey.publicKey) {
        throw new DamagedBlob('its manifest is not as it was written', { cause });
      }
      throw new BootError(
        `That recovery key does not open the backup ${name}, which was sealed for the public key ` +
          `${publicKey}. The given key's public key is ${recoveryKey.publicKey}.`,
      );
    }
    const { dumpKey, sha256, ...contents } = BOX.parse(opened);
    const blob = { key: `${FOLDER}/${name}`, sizeBytes: contents.sizeBytes, sha256 };
    const readDump = (): AsyncIterable<Buffer> => {
      const gzipped = decryptStream(Buffer.from(dumpKey, 'base64'), this.blobs.read(blob));
      return through(createGunzip(), gzipped);
    };
    return { ...contents, readDump };
  }

  /** Removes an installation's expired backups, and no other file. */
  async removeExpired(installationId: string, now: Date): Promise<void> {
    const all = await this.listWithFiles();
    const own = all.filter(({ installation }) => installation === shortIdOf(installationId));
    for (const { name, parts } of expiredOf(own, now)) {
      // The manifest goes first, so that an interruption leaves no backup that only looks finished.
      for (const key of [manifestKeyOf(name), ...parts]) {
        await this.bucket.delete(key).catch(throwStoreFailure);
      }
    }
  }

  private async listWithFiles() {
    const backups = new Map<string, BackupName & { isFinished: boolean; parts: string[] }>();
    try {
      for await (const key of this.bucket.keysIn(FOLDER)) {
        const [, name = '', suffix] = /^(.+)\.(json|\d+)$/.exec(key.slice(FOLDER.length + 1)) ?? [];
        const parsed = parseName(name);
        if (!parsed) continue;
        const backup = backups.get(name) ?? { ...parsed, isFinished: false, parts: [] };
        backups.set(name, backup);
        if (suffix === 'json') backup.isFinished = true;
        else backup.parts.push(key);
      }
    } catch (error) {
      throwStoreFailure(error);
    }
    return [...backups.values()].sort((a, b) => a.takenAt.getTime() - b.takenAt.getTime());
  }

  private async writeManifest(name: string, manifest: z.input<typeof MANIFEST>): Promise<void> {
    const file = await this.bucket.create(manifestKeyOf(name)).catch(throwStoreFailure);
    try {
      await file.write(Buffer.from(`${JSON.stringify(manifest)}\n`));
      await file.finish();
    } catch (error) {
      // A manifest that is cut short would make this the newest backup, and a damaged one.
      await file.abandon();
      await this.bucket.delete(manifestKeyOf(name)).catch(throwStoreFailure);
      throwStoreFailure(error);
    }
  }

  private async readManifest(name: string) {
    const chunks = await this.bucket.get(manifestKeyOf(name)).catch(throwStoreFailure);
    if (!chunks) throw new DamagedBlob('its manifest is missing');
    const json = await text(chunks).catch(throwStoreFailure);
    try {
      return MANIFEST.parse(JSON.parse(json));
    } catch (cause) {
      throw new DamagedBlob('its manifest cannot be read', { cause });
    }
  }
}
