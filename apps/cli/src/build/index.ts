export { uploadContext } from './context.js';
export { followBuild } from './follow.js';
