import { Injectable } from '@nestjs/common';
import { MoreThan } from 'typeorm';
import { Database } from '#platform';
import type { Build } from '../build.entity.js';
import { BuildLogChunk } from './log-chunk.entity.js';

@Injectable()
export class BuildLogChunksStore {
  constructor(private readonly db: Database) {}

  after({ id: buildId }: Build, position: number, take: number): Promise<BuildLogChunk[]> {
    const where = { buildId, position: MoreThan(position) };
    return this.db.unscoped(BuildLogChunk).find({ where, order: { position: 'ASC' }, take });
  }

  async append({ id: buildId }: Build, contents: string[]): Promise<void> {
    await this.db.unscoped(BuildLogChunk).insert(contents.map((content) => ({ buildId, content })));
  }

  /** The last two chunks, joined. */
  async tail({ id: buildId }: Build): Promise<string> {
    const chunks = await this.db
      .unscoped(BuildLogChunk)
      .find({ where: { buildId }, order: { position: 'DESC' }, take: 2 });
    return chunks.reduce((later, { content }) => content + later, '');
  }
}
