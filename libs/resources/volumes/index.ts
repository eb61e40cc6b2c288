export { VolumeAttachments, MAX_VOLUMES_PER_HOLDER } from './volume-attachments.js';
export { MANAGED_VOLUME_MEASURED, ManagedVolumes } from './managed-volumes.js';
export { VolumeOpener } from './volume-opener.js';
export { VolumeState } from './volume-state.js';
export {
  ENCRYPTION_LOOKALIKE,
  MountPath,
  presentVolume,
  VolumeDto,
  VolumeName,
  VolumeSize,
} from './volume.dto.js';
export { isFilled, isWanted, mountPathOf, needsRelease, VOLUME_BACKUPS } from './volume.entity.js';
export type { Volume } from './volume.entity.js';
export { VolumesModule } from './volumes.module.js';
export { VolumesService } from './volumes.service.js';
export { BackupSchedule, CreateVolumeDto, newVolumeOf, VolumeChangesDto } from './volume.dto.js';
export { VolumeBackupsStore } from './volume-backups.store.js';
