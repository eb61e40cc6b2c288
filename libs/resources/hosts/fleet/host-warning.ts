/** Something that a host lacks, though it still runs workloads. */
export interface HostWarning {
  code: string;
  problem: string;
  remedy: string;
}
