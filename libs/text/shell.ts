/** Makes one word of `text`, for a command that someone will paste into a shell. */
export const shellQuoted = (text: string): string =>
  /^[\w=:./@%-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
