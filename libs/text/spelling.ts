/** What two spellings of one name have in common: `instanceType`, `Instance-Type`. */
export const essenceOf = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');
