/** Every Postgres advisory lock, listed together so that no two share a number. */
export const ADVISORY_LOCKS = {
  migrations: 7_301_001,
  leader: 7_301_002,
  vpcBlocks: 7_301_003,
  operators: 7_301_004,
  hostStorage: 7_301_005,
  vpcSecurity: 7_301_006,
  elasticIps: 7_301_007,
  hosts: 7_301_008,
  sharedServers: 7_301_010,
  fifoQueue: 7_301_011,
  topic: 7_301_013,
  pipelineSlots: 7_301_019,
  logDrains: 7_301_046,
  hostName: 7_301_039,
  certificateOrders: 7_301_040,
  alertChannels: 7_301_044,
} as const;
