export const DAY_SECONDS = 86_400;
export const MAX_MESSAGE_BYTES = 256 * 1024;
export const MAX_BATCH_BYTES = 1024 * 1024;
export const MAX_BATCH_ENTRIES = 10;
export const MAX_ATTRIBUTES = 10;
export const MAX_TAGS = 50;
export const DEDUPLICATION_SECONDS = 300;

/** The range of each numeric setting. Both protocols enforce these. */
export const RANGES = {
  visibilitySeconds: { min: 0, max: 12 * 3600 },
  retentionSeconds: { min: 60, max: 14 * DAY_SECONDS },
  maxMessageBytes: { min: 1, max: MAX_MESSAGE_BYTES },
  delaySeconds: { min: 0, max: 900 },
  waitSeconds: { min: 0, max: 20 },
  maxReceiveCount: { min: 1, max: 1000 },
  redrivePerSecond: { min: 1, max: 500 },
};
