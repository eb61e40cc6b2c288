import { posix } from 'node:path';
import { decodeUnicode } from '#text';
import { InvalidFile } from './faults.js';
import type { Document } from './yaml-documents.js';

/** The files of an application: a folder on a user's disk, or a commit that has been checked out. */
export interface Folder {
  /** Resolves to undefined unless the path, which is relative to the folder, names a file. */
  read(path: string): Promise<Uint8Array | undefined>;
  /** Up to `limit` of the files below a folder, relative to it. A folder that is not there has none. */
  list(path: string, limit: number): Promise<string[]>;
}

export interface ExistingStack {
  name: string;
  resources: { kind: string; name: string }[];
}

export interface ProjectOptions {
  /** By default, the first of `PROJECT_FILES` that the folder has. */
  file?: string;
  environment?: string;
  /** The variables from outside the folder. They come before those of its `.env` files. */
  variable(name: string): string | undefined;
  /** For a folder that has only a Dockerfile: the port that its image serves. */
  port?: number;
  /** The stack as an earlier deploy has left it. `project` is the name that the file gives it, if any. */
  existingStack(project?: string): Promise<ExistingStack | undefined>;
  /** Whether a Compose service that the stack does not have yet is to be a managed database or cache. */
  wantsManaged(service: string, engine: string): Promise<boolean>;
  /** Host ports that a Compose file cannot have. */
  takenPorts?: number[];
  /** Makes warnings of the keys of a Compose file that cannot be honoured. */
  ignoresUnsupported?: boolean;
}

/** What a request to apply a stack is made from. */
export interface Project {
  /** The stack's name, if the file gives one. */
  name?: string;
  documents: Document[];
  /** Only those that the documents use. */
  variables: Record<string, string>;
  /** The stack needs names and a VPC of its own, also without an environment. */
  isIsolated: boolean;
  /** The folders to upload, each with its key in the request's `contexts`. */
  contexts: { name: string; path: string; dockerfile?: string }[];
  warnings: string[];
}

/** The path that `relative` names from the folder of `file`. */
export const besideFile = (file: string, relative: string): string =>
  posix.join(posix.dirname(file), relative.replaceAll('\\', '/')).replace(/(?<=.)\/$/, '');

export async function readText(folder: Folder, path: string): Promise<string | undefined> {
  const bytes = await folder.read(path);
  return bytes && decodeUnicode(bytes, (fault) => new InvalidFile(`${path} ${fault}`));
}
