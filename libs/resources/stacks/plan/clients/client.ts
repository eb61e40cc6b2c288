import type { Entry } from '../../file/entry.js';
import type { KindName } from '../../file/kinds.js';

/** What a kind's routes do. Each request is of the class that `KINDS` names for it. */
export interface ResourceClient {
  /** Gives the response's fields, also under the names that the request has for them. */
  get(ref: string): Promise<object>;
  create(request: never, entry: Entry): Promise<unknown>;
  update?(ref: string, request: never): Promise<unknown>;
  /** @param withContents a bucket need not be empty. */
  delete(ref: string, withContents: boolean): Promise<unknown>;
}

export type Clients = Partial<Record<KindName, ResourceClient>>;
