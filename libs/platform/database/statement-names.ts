const names = new Map<string, string>();

/** The name under which a statement is prepared. Its text must be one of a fixed few. */
export function statementNameOf(text: string): string {
  const name = names.get(text) ?? `s${names.size}`;
  names.set(text, name);
  return name;
}
