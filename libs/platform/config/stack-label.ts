/** The name of a stack or of an environment. It becomes a part of a host name. */
export const STACK_LABEL = {
  test: /^(?!(runs|plan)$)[a-z\d]+(-[a-z\d]+)*$/,
  means: 'lower-case letters and digits, with - between them, and not a word that a route uses',
};
