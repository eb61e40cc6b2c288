export { Attachments, MAX_VOLUMES_PER_HOLDER } from './attachments.js';
export { ManagedVolumes } from './managed-volumes.js';
export { VolumeOpener } from './volume-opener.js';
export { VolumeRecords } from './volume-records.js';
export {
  ENCRYPTION_LOOKALIKE,
  MountPath,
  presentVolume,
  VolumeDto,
  VolumeName,
  VolumeSize,
} from './volume.dto.js';
export { isFilled, isWanted, needsRelease } from './volume.entity.js';
export type { Volume } from './volume.entity.js';
export { VolumesModule } from './volumes.module.js';
export { VolumesService } from './volumes.service.js';
