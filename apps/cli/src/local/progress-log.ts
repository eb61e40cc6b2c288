/** Progress goes to stderr, which leaves stdout to results. */
export const logProgress = (text: string): void => console.error(text);
