export { faultAt, InvalidFile, locateFaults, throwIfAnyFault } from './faults.js';
export { interpolateAll } from './interpolation.js';
export { PROJECT_FILES, readProject, readStackFile } from './read-project.js';
export type { Folder, Project, ProjectOptions } from './project.js';
export { readDocuments } from './yaml-documents.js';
