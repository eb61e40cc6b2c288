/** Progress goes to stderr, which leaves stdout to results. */
export const say = (text: string): void => console.error(text);
