// Nouns, verbs and their help come from the OpenAPI document. These synonyms hold for every noun.
const VERB_ALIASES = new Map([
  ['list', ['ls']],
  ['delete', ['rm']],
  ['get', ['show', 'inspect']],
  ['launch', ['create', 'run']],
  ['allocate', ['create']],
  ['add', ['create']],
  ['update-user', ['set-operator']],
]);

export const aliasesOfVerb = (verb: string): string[] => VERB_ALIASES.get(verb) ?? [];

export const pluralOf = (noun: string): string =>
  `${noun.replace(/(?<![aeiou])y$/, 'ie').replace(/ss$/, 'sse')}s`;
