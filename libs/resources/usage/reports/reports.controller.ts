import { Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { CommandGroup, currentActor, Route } from '#platform';
import { UsageReportDto, UsageReportQuery } from './report.dto.js';
import { ReportsService } from './reports.service.js';

/** `cloudyard usage report` calls all of these. */
@ApiTags('Usage')
@CommandGroup('usage')
@Controller()
export class UsageReportsController {
  constructor(private readonly reports: ReportsService) {}

  @Route('GET /usage/report', {
    id: 'Usage_report',
    command: false,
    summary: 'Read what the tenant has reserved and used in each month',
    access: 'usage:read',
    returns: UsageReportDto,
  })
  async report(@Query() query: UsageReportQuery): Promise<UsageReportDto> {
    return { lines: await this.reports.lines(query, currentActor().tenantId) };
  }

  @Route('GET /usage/report.csv', {
    id: 'Usage_reportCsv',
    command: false,
    summary: "Download the tenant's report as CSV",
    access: 'usage:read',
    returns: 'application/octet-stream',
  })
  csv(@Query() query: UsageReportQuery) {
    return this.reports.csv(query, currentActor().tenantId);
  }

  @Route('GET /admin/usage/report', {
    id: 'Usage_reportOfAll',
    command: false,
    summary: 'Read what all tenants have reserved and used in each month',
    access: 'operator',
    returns: UsageReportDto,
  })
  async reportOfAll(@Query() query: UsageReportQuery): Promise<UsageReportDto> {
    return { lines: await this.reports.lines(query) };
  }

  @Route('GET /admin/usage/report.csv', {
    id: 'Usage_reportOfAllCsv',
    command: false,
    summary: "Download all tenants' report as CSV",
    access: 'operator',
    returns: 'application/octet-stream',
  })
  csvOfAll(@Query() query: UsageReportQuery) {
    return this.reports.csv(query);
  }
}
