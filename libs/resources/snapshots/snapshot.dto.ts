import {
  EXAMPLE_ID,
  EXAMPLE_TIME,
  KmsKeyId,
  Out,
  OwnedDto,
  presentOwned,
  Ref,
  Refuses,
  Text,
} from '#platform';
import { Placed, PlacementDto } from '#resources/hosts';
import { observe, Observed, ObservedDto } from '#resources/model';
import { ENCRYPTION_LOOKALIKE, VolumeName, VolumeSize } from '#resources/volumes';
import { healthOf, SNAPSHOT_STATUSES, statusOf, VERIFICATION_STATUSES } from './snapshot.entity.js';
import type { Snapshot } from './snapshot.entity.js';

const optional = { optional: true };

@Refuses({
  ...ENCRYPTION_LOOKALIKE,
  fault: 'cannot be chosen: a snapshot is encrypted if its volume is',
})
export class CreateSnapshotDto {
  @Ref('The volume to copy.', 'data') volume_id!: string;
  @Text('Your own note.', 'Before the upgrade', { max: 1024, optional: true }) description?: string;
}

@Refuses(ENCRYPTION_LOOKALIKE)
export class RestoreSnapshotDto {
  @VolumeName('The name of the new volume.') new_volume_name!: string;
  @VolumeSize("At least the snapshot's, which is the default.", optional) size_gb?: number;
  @KmsKeyId("Encrypts the volume, by default under the snapshot's key if it has one:")
  kms_key_id?: string;
  @Placed() placement?: PlacementDto;
}

class VerificationDto {
  @Out('The result of the last trial restore.', 'PASSED', { enum: VERIFICATION_STATUSES })
  status!: string;
  @Out('What the trial restore found.', 'The server started, and every table was read.')
  finding!: string;
  @Out('When it was asked for, or when it ended.', EXAMPLE_TIME) at!: Date;
}

export class SnapshotDto extends OwnedDto {
  @Out('The volume that it was taken of. A shared database has none.', EXAMPLE_ID, optional)
  volume_id?: string;
  @Out("That volume's name.", 'data', optional) volume_name?: string;
  @Out('The database or cache that it was taken of.', EXAMPLE_ID, optional) database_id?: string;
  @Out('The name of that database or cache.', 'orders', optional) database_name?: string;
  @Out('The engine of that database or cache.', 'postgres', optional) engine?: string;
  @Out("That engine's version.", '15', optional) version?: string;
  @Out("That volume's size.", 10) size_gb!: number;
  @Out('As last observed.', 'AVAILABLE', { enum: SNAPSHOT_STATUSES }) status!: string;
  @Out('What holds it up, or why it failed; otherwise empty.', '') status_reason!: string;
  @Out('Your own note.', 'Before the upgrade', optional) description?: string;
  @Out('True once it has been stored encrypted.', false) encrypted!: boolean;
  @Out('The key of its source.', 'master', optional) kms_key_id?: string;
  @Out('Its size in the blob store.', 52_428_800, optional) stored_bytes?: number;
  @Out('SHA-256 of what is stored, in hex.', '9f86d081884c7d65…', optional) checksum?: string;
  @Out('When it became AVAILABLE.', EXAMPLE_TIME, optional) completed_at?: Date;
  @Out('When a scheduled snapshot is deleted.', EXAMPLE_TIME, optional) expires_at?: Date;
  @Out('The last verification, on request or on schedule.', VerificationDto, optional)
  verification?: VerificationDto;
  @Observed() observed!: ObservedDto;
}

export const presentSnapshot = (snapshot: Snapshot): SnapshotDto =>
  presentOwned(snapshot, {
    volume_id: snapshot.volumeId ?? undefined,
    volume_name: snapshot.volumeName ?? undefined,
    database_id: snapshot.source?.id,
    database_name: snapshot.source?.name,
    engine: snapshot.source?.engine,
    version: snapshot.source?.version,
    size_gb: snapshot.sizeGb,
    status: statusOf(snapshot),
    status_reason: snapshot.statusReason ?? '',
    observed: observe(snapshot, healthOf(snapshot)),
    description: snapshot.description ?? undefined,
    encrypted: Boolean(snapshot.kmsKeyId && snapshot.blob),
    kms_key_id: snapshot.kmsKeyId ?? undefined,
    stored_bytes: snapshot.blob?.sizeBytes,
    checksum: snapshot.blob?.sha256,
    completed_at: snapshot.completedAt ?? undefined,
    expires_at: snapshot.expiresAt ?? undefined,
    verification: snapshot.verification
      ? { ...snapshot.verification, at: new Date(snapshot.verification.at) }
      : undefined,
  });
