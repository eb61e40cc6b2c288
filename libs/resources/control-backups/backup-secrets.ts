import { z } from 'zod';

export const DOCKER_TLS_FILES = ['ca.pem', 'cert.pem', 'key.pem'] as const;

/** What a new control plane needs besides the rows of the database. */
export const BACKUP_SECRETS = z.object({
  /** The root keys beneath the master key, in base64. */
  keyring: z.array(z.string()).readonly(),
  /** The workers' settings, `CLOUDYARD_WORKER_KEY` among them. */
  settings: z.record(z.string(), z.string()),
  /** The files in `DOCKER_CERT_PATH`, with which workers reach the first host. */
  dockerTls: z.partialRecord(z.enum(DOCKER_TLS_FILES), z.string()),
});

export type BackupSecrets = z.output<typeof BACKUP_SECRETS>;
