import { readScript, shellVariables } from '../docker/scripts.js';

export const START_FILE = '/cloudyard/start';
export const BACKUP_FILE = '/cloudyard/backup';
export const RESTORE_FOLDER = '/cloudyard/restore';

/** The files that start a node, by absolute path: a start script, and those that it sources. */
export const startFiles = (script: string, variables: Record<string, string | number>) => ({
  '/cloudyard/node.env': shellVariables({ ...variables, BACKUP: `${RESTORE_FOLDER}/backup` }),
  '/cloudyard/prepare-node.sh': readScript('clusters/scripts/prepare-node.sh'),
  '/cloudyard/delegate-controllers.sh': readScript('clusters/scripts/delegate-controllers.sh'),
  [START_FILE]: readScript(`clusters/scripts/${script}`),
});
