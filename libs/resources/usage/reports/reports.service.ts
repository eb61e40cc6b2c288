import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { stringify } from 'csv-stringify/sync';
import { Download, invalidField } from '#platform';
import { roundedTo } from '../rounding.js';
import type { UsageLineDto, UsageReportQuery } from './report.dto.js';
import { AMOUNTS, monthOf, REPORT_MONTHS } from './report.entity.js';
import { ReportsStore } from './reports.store.js';

const MAX_LINES = 50_000;
const DIGITS = 8;

function monthsOf({ month, months }: UsageReportQuery, nowMs: number) {
  const lastMs = month ? Date.parse(`${month}-01T00:00:00Z`) : nowMs;
  if (lastMs > nowMs) throw invalidField('month', 'must not be in the future');
  const from = monthOf(lastMs, 1 - months);
  if (from < monthOf(nowMs, -REPORT_MONTHS)) {
    throw invalidField(
      'month',
      `reaches back further than the ${REPORT_MONTHS} months that are kept`,
    );
  }
  return { from, before: monthOf(lastMs, 1) };
}

@Injectable()
export class ReportsService {
  constructor(private readonly store: ReportsStore) {}

  /** @param tenantId is undefined for all tenants. */
  async lines(query: UsageReportQuery, tenantId?: string): Promise<UsageLineDto[]> {
    const isByResource = query.by === 'resource';
    const selection = { ...monthsOf(query, Date.now()), tenantId, isByResource };
    const lines = await this.store.lines({ ...selection, limit: MAX_LINES + 1 });
    if (lines.length > MAX_LINES) {
      throw invalidField(
        'months',
        `gives over ${MAX_LINES} lines. Ask for fewer months, or by tenant`,
      );
    }
    for (const line of lines)
      for (const name of AMOUNTS) line[name] = roundedTo(DIGITS, line[name]);
    return lines;
  }

  /** A name that a spreadsheet would run as a formula gets a `'` before it. */
  async csv(query: UsageReportQuery, tenantId?: string): Promise<Download> {
    const resource =
      query.by === 'resource' ? ['resource_id', 'resource_type', 'resource_name'] : [];
    const body = Buffer.from(
      stringify(await this.lines(query, tenantId), {
        columns: ['month', 'tenant_id', 'tenant', ...resource, ...AMOUNTS],
        header: true,
        escape_formulas: true,
        // Where the separator is a semicolon, a spreadsheet would split an unquoted name at one.
        quoted_string: true,
        cast: { number: (value) => ({ value: value.toFixed(DIGITS), quoted_string: false }) },
      }),
    );
    const headers = {
      'content-type': 'text/csv; charset=utf-8',
      'content-length': body.length,
      'content-disposition': 'attachment; filename="usage.csv"',
    };
    return new Download(
      200,
      headers,
      () => Readable.from([body])[Symbol.asyncIterator]() as AsyncGenerator<Buffer>,
    );
  }
}
