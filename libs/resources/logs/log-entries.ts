import { Injectable } from '@nestjs/common';
import { NO_SOURCE } from './line-format.js';
import type { NumberedLine } from './line-format.js';
import type { LogEntryDto } from './log.dto.js';
import { LogsStore } from './logs.store.js';
import { SourcesStore } from './sources.store.js';

export interface LoggedLine extends NumberedLine {
  logId: string;
}

/** Says which resource wrote each stored line. */
@Injectable()
export class LogEntries {
  constructor(
    private readonly logs: LogsStore,
    private readonly sources: SourcesStore,
  ) {}

  /** A line whose log has just expired is left out. */
  async present(lines: LoggedLine[]): Promise<LogEntryDto[]> {
    if (lines.length === 0) return [];
    const logIds = new Set(lines.map(({ logId }) => logId));
    const numbers = new Set(lines.map(({ source }) => source));
    numbers.delete(NO_SOURCE);
    const logs = new Map((await this.logs.among([...logIds])).map((it) => [it.id, it]));
    const sources = new Map((await this.sources.among([...numbers])).map((it) => [it.number, it]));

    return lines.flatMap(({ logId, source, number, at, stream, message }) => {
      const log = logs.get(logId);
      if (!log) return [];
      const { memberId, memberName } = sources.get(source) ?? {};
      return {
        id: `${logId}:${number}`,
        resource_id: memberId ?? log.id,
        resource_type: memberId ? 'instance' : log.type,
        resource_name: memberName ?? log.name,
        group_id: memberId ? log.id : undefined,
        group_name: memberId ? log.name : undefined,
        stream,
        message,
        timestamp: at,
      };
    });
  }
}
