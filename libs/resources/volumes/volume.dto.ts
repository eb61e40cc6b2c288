import { posix } from 'node:path';
import {
  AllOptional,
  EXAMPLE_ID,
  EXAMPLE_TIME,
  Field,
  Int,
  KmsKeyId,
  Name,
  Out,
  OwnedDto,
  presentOwned,
  quote,
  Refuses,
  textFault,
  trimmed,
} from '#platform';
import type { Presence } from '#platform';
import { Placed, PlacementDto } from '#resources/hosts';
import { observe, Observed, ObservedDto } from '#resources/model';
import type { Assessment } from '#resources/model';
import { isFilled, statusOf, VOLUME_STATUSES } from './volume.entity.js';
import type { Volume } from './volume.entity.js';
import { scheduleFault } from '#reconcile';
import { IntersectionType } from '@nestjs/swagger';

const optional = { optional: true };
const MAX_PATH = 1024;
/** The engine mounts these itself. */
const RESERVED_PATH =
  /^\/($|(proc|sys|dev|etc\/(hosts|hostname|resolv\.conf)|sbin\/docker-init)(\/|$))/;

export const VolumeName = (about: string) => Name(about, 'data', { min: 3 });
export const VolumeSize = (about: string, presence: Presence = {}) =>
  Int(about, 10, { min: 1, max: 16_000, ...presence });

export const MountPath = () =>
  Field('Where the instance mounts the volume.', '/data', {
    schema: { type: 'string', maxLength: MAX_PATH },
    tidy: (given) => {
      const path = trimmed(given);
      return typeof path === 'string' ? path.replace(/\/+/g, '/').replace(/(?<=.)\/$/, '') : path;
    },
    fault(value) {
      const fault = textFault(value, { max: MAX_PATH });
      if (fault) return fault;
      const path = String(value);
      if (!path.startsWith('/') || posix.normalize(path) !== path) {
        return `must be an absolute path without . or .., such as /data, not ${quote(path)}`;
      }
      if (path.split('/').some((name) => Buffer.byteLength(name) > 255)) {
        return 'must have no part of over 255 bytes';
      }
      return RESERVED_PATH.test(path)
        ? `cannot be ${quote(path)}, which the system uses`
        : undefined;
    },
  });

export const BackupSchedule = () =>
  Field(
    'When snapshots are taken, as a cron expression in UTC. `""` turns them off.',
    '0 3 * * *',
    {
      optional: true,
      schema: { type: 'string', maxLength: 200 },
      tidy: (given) => (typeof given === 'string' ? given.trim().toLowerCase() : given),
      fault: (value) => (value === '' ? undefined : scheduleFault(value)),
    },
  );

export class VolumeBackupsDto {
  @BackupSchedule() backup_schedule?: string;
  @Int('How many days each scheduled snapshot is kept. The default is 7.', 7, {
    min: 1,
    max: 365,
    ...optional,
  })
  backup_retention_days?: number;
}

@Refuses({ names: /^size/, fault: 'is changed with POST /volumes/:id/resize' })
export class UpdateVolumeDto extends VolumeBackupsDto {}

export class ResizeVolumeDto {
  @VolumeSize('In units of 2³⁰ bytes. It can grow, and never shrink.') size_gb!: number;
}

/** Such fields are refused and not ignored, since the caller would take their data to be encrypted. */
export const ENCRYPTION_LOOKALIKE = {
  names: /^(encrypt|kms)/,
  fault: 'does not encrypt a volume: use kms_key_id, such as "master"',
};

@Refuses(ENCRYPTION_LOOKALIKE, {
  names: /snapshot/,
  fault: 'is not a field of a volume: use POST /snapshots/:id/restore',
})
export class CreateVolumeDto extends IntersectionType(ResizeVolumeDto, VolumeBackupsDto) {
  @VolumeName('Unique in the tenant.') name!: string;

  @KmsKeyId('Encrypts its files and its snapshots, under this key:') kms_key_id?: string;

  @Placed() placement?: PlacementDto;
}

/** What a stack can change. */
export class VolumeChangesDto extends AllOptional(
  IntersectionType(ResizeVolumeDto, VolumeBackupsDto),
) {}

export const newVolumeOf = (request: CreateVolumeDto) => ({
  name: request.name,
  sizeGb: request.size_gb,
  kmsKeyId: request.kms_key_id ?? null,
  selector: request.placement,
  backups: request,
});

export class VolumeDto extends OwnedDto {
  @Out('Unique in the tenant.', 'data') name!: string;
  @Out('The size of its disk, or until there is one, the size asked for.', 10) size_gb!: number;
  @Out('As last observed.', 'AVAILABLE', { enum: VOLUME_STATUSES }) status!: string;
  @Out('What is under way, or why it failed; otherwise empty.', '') status_reason!: string;
  @Out(
    'Whether writes stop at its size. False until it is made, and on a host without loop devices.',
    true,
  )
  size_enforced!: boolean;
  @Out(
    "The space in use, with the filesystem's overhead. Counted every 15 s.",
    41_943_040,
    optional,
  )
  used_bytes?: number;
  @Out('The instance that it is attached to.', EXAMPLE_ID, optional) instance_id?: string;
  @Out('The database or cache whose disk it is.', EXAMPLE_ID, optional) database_id?: string;
  @Out('Where that instance mounts it.', '/data', optional) mount_path?: string;
  @Out('Where its files are on the host.', '/var/lib/docker/cloudyard-disks/…', optional)
  backend_path?: string;
  @Out('True once its disk has been made encrypted.', false) encrypted!: boolean;
  @Out('As created.', 'master', optional) kms_key_id?: string;
  @Out('When snapshots are taken.', '0 3 * * *', optional) backup_schedule?: string;
  @Out('How many days each scheduled snapshot is kept.', 7) backup_retention_days!: number;
  @Out('When the next scheduled snapshot is due.', EXAMPLE_TIME, optional) next_backup_at?: Date;
  @Out('When its last scheduled snapshot was completed.', EXAMPLE_TIME, optional)
  last_backup_at?: Date;
  @Out('When a scheduled snapshot last failed.', EXAMPLE_TIME, optional)
  last_backup_failure_at?: Date;
  @Out('Why its scheduled snapshots are failing. They are retried until they work.', '', optional)
  backup_error?: string;
  @Out('The host that it is on.', EXAMPLE_ID) host_id!: string;
  @Out('When it last changed.', EXAMPLE_TIME) updated_at!: Date;
  @Observed() observed!: ObservedDto;
}

function underWay(volume: Volume): string {
  const { deletedAt, awaitsData, madeSizeGb, sizeGb, attachment } = volume;
  if (deletedAt) return '';
  if (awaitsData) return 'It is being restored from a snapshot.';
  if (madeSizeGb !== null && madeSizeGb < sizeGb) return `It is being grown to ${sizeGb} GB.`;
  if (attachment === 'attaching') return 'Its instance has not mounted it.';
  return attachment === 'detaching' ? 'It is being detached.' : '';
}

export function healthOf(volume: Volume): Assessment {
  const reason = volume.statusReason ?? underWay(volume);
  if (volume.hasFailed) return { health: 'failed', reason };
  const isReady = isFilled(volume) && volume.isOnline && volume.madeSizeGb === volume.sizeGb;
  return { health: isReady ? 'healthy' : 'progressing', reason };
}

export const presentVolume = (volume: Volume): VolumeDto =>
  presentOwned(volume, {
    name: volume.name,
    size_gb: volume.madeSizeGb ?? volume.sizeGb,
    status: statusOf(volume),
    status_reason: volume.statusReason ?? underWay(volume),
    observed: observe(volume, healthOf(volume)),
    size_enforced: volume.isSizeEnforced,
    used_bytes: volume.usedBytes ?? undefined,
    [volume.isManaged ? 'database_id' : 'instance_id']: volume.holderId ?? undefined,
    mount_path: volume.mountPath ?? undefined,
    backend_path: volume.backendPath ?? undefined,
    encrypted: volume.isEncrypted,
    kms_key_id: volume.kmsKeyId ?? undefined,
    backup_schedule: volume.backupSchedule ?? undefined,
    backup_retention_days: volume.backupRetentionDays,
    next_backup_at: volume.nextBackupAt ?? undefined,
    last_backup_at: volume.lastBackupAt ?? undefined,
    last_backup_failure_at: volume.lastBackupFailureAt ?? undefined,
    backup_error: volume.backupError ?? undefined,
    host_id: volume.hostId,
    updated_at: volume.updatedAt,
  });
