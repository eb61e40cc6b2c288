/** Reduces a name so that its spellings are equal, such as `instanceType` and `Instance-Type`. */
export const normalizeName = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');

/** `listTags` and `list_tags` both become `list-tags`. */
export const kebab = (name: string): string =>
  name.replace(/(?<=[a-z])(?=[A-Z])|_/g, '-').toLowerCase();
