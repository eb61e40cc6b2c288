import { Injectable } from '@nestjs/common';
import { isUUID } from 'class-validator';
import { assertPermitted, currentActor, notFound, permits, resourceEntities } from '#platform';
import { DependenciesDto, MAX_RELATED } from './dependencies.dto.js';
import { Dependencies } from './dependencies.store.js';
import type { Related } from './dependencies.store.js';

const permissionToRead = (type: string) =>
  [...resourceEntities.values()].flat().find((it) => it.type === type)?.permission;

@Injectable()
export class DependenciesService {
  constructor(private readonly dependencies: Dependencies) {}

  /** Leaves out the kinds of resource that the caller may not read. */
  async get(given: string): Promise<DependenciesDto> {
    const id = given.trim();
    const { tenantId, permissions } = currentActor();
    const type = isUUID(id, 'loose') ? await this.dependencies.typeOf(tenantId, id) : undefined;
    const needed = type && permissionToRead(type);
    if (!needed) throw notFound('resource', given);
    assertPermitted(needed);

    const readable = (all: Related[]) =>
      all.flatMap(({ type, id, name }) => {
        const permission = permissionToRead(type);
        return permission && permits(permissions, permission) ? { type, id, name } : [];
      });
    return {
      depends_on: readable(await this.dependencies.dependenciesOf(id, MAX_RELATED)),
      used_by: readable(await this.dependencies.dependentsOf(id, MAX_RELATED)),
    };
  }
}
