export { DISK_SIZES, STOP_DISK_WRITER } from './disk-hooks.js';
export { LimitsModule } from './limits.module.js';
export { DiskPressure, DiskUse, NetworkLimits } from './limits.js';
