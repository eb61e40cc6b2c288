import { Body, Controller, Param, Query, Req } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { BYTES_PER_GB, CommandGroup, MessageDto, PageQuery, Route, streamOf } from '#platform';
import { dumpTooLarge } from './stored-dumps.store.js';
import {
  DatabaseTransferDto,
  ExportDatabaseDto,
  ImportDatabaseDto,
  presentTransfer,
} from './transfer.dto.js';
import { MAX_DUMP_GB } from './transfer.entity.js';
import { TransfersService } from './transfers.service.js';

/** `cloudyard db import` and `db export` call these, and have code of their own. */
const BEGINS_TRANSFER = {
  command: false,
  access: 'db:update',
  status: 201,
  returns: DatabaseTransferDto,
  waits: true,
} as const;

@ApiTags('Databases')
@CommandGroup('db')
@Controller()
export class TransfersController {
  constructor(private readonly transfers: TransfersService) {}

  @Route('POST /databases/:id/imports', {
    id: 'Transfers_import',
    summary: 'Import into a database, from a server or from a dump',
    description: 'Without `url`, send the dump to `PUT /database-transfers/:id/dump` next.',
    ...BEGINS_TRANSFER,
  })
  async import(@Param('id') ref: string, @Body() request: ImportDatabaseDto) {
    return (await this.transfers.create(ref, 'import', request)).answer(presentTransfer);
  }

  @Route('POST /databases/:id/exports', {
    id: 'Transfers_export',
    summary: 'Write a portable dump of a database',
    description: 'Once it has succeeded, `GET /database-transfers/:id/dump` gives the dump.',
    ...BEGINS_TRANSFER,
  })
  async export(@Param('id') ref: string, @Body() { database }: ExportDatabaseDto) {
    return (await this.transfers.create(ref, 'export', { database })).answer(presentTransfer);
  }

  @Route('GET /databases/:id/transfers', {
    id: 'Transfers_list',
    command: 'db transfers',
    summary: "List a database's imports and exports, newest first",
    access: 'db:read',
    returns: [DatabaseTransferDto],
  })
  async list(@Param('id') ref: string, @Query() query: PageQuery) {
    return (await this.transfers.list(ref, query)).map(presentTransfer);
  }

  @Route('GET /database-transfers/:id', {
    id: 'Transfers_get',
    command: 'db get-transfer',
    summary: 'Read the progress or the result of an import or an export',
    access: 'db:read',
    returns: DatabaseTransferDto,
  })
  async get(@Param('id') id: string) {
    return presentTransfer(await this.transfers.get(id));
  }

  @Route('PUT /database-transfers/:id/dump', {
    id: 'Transfers_upload',
    command: false,
    summary: 'Upload the dump of an import, which then begins',
    description: `The body is the file as it is, of at most ${MAX_DUMP_GB} GiB.`,
    access: 'db:update',
    returns: DatabaseTransferDto,
    isTraffic: true,
    takesStream: true,
  })
  async upload(@Param('id') id: string, @Req() http: FastifyRequest) {
    if (Number(http.raw.headers['content-length']) > MAX_DUMP_GB * BYTES_PER_GB)
      throw dumpTooLarge();
    return presentTransfer(await this.transfers.upload(id, streamOf(http)));
  }

  @Route('GET /database-transfers/:id/dump', {
    id: 'Transfers_download',
    command: false,
    summary: "Download an export's dump, as gzipped SQL",
    access: 'db:update',
    returns: 'application/octet-stream',
  })
  download(@Param('id') id: string) {
    return this.transfers.download(id);
  }

  @Route('POST /database-transfers/:id/cancel', {
    id: 'Transfers_cancel',
    command: 'db cancel-transfer',
    summary: 'Cancel an import or an export',
    description: 'An import that commits before a worker has stopped it still succeeds.',
    access: 'db:update',
    returns: DatabaseTransferDto,
    waits: true,
  })
  async cancel(@Param('id') id: string) {
    return (await this.transfers.cancel(id)).answer(presentTransfer);
  }

  @Route('DELETE /database-transfers/:id', {
    id: 'Transfers_delete',
    command: 'db delete-transfer',
    summary: 'Delete an import or an export that has ended, and its dump',
    access: 'db:update',
    isDestructive: false,
    returns: MessageDto,
  })
  async delete(@Param('id') id: string) {
    await this.transfers.delete(id);
    return { message: 'It is deleted.' };
  }
}
