import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readStack } from '#dist/apps/cli/src/stack/read-stack.js';

/** Gives a function that saves its argument as `stack.yaml`, and reads that as the command does. */
export function useStackFile() {
  let folder;
  beforeAll(() => void (folder = mkdtempSync(join(tmpdir(), 'cloudyard-stacks-'))));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (contents) => {
    writeFileSync(join(folder, 'stack.yaml'), contents);
    return readStack(join(folder, 'stack.yaml'));
  };
}
