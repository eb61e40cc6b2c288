export const roundedTo = (digits: number, value: number): number => Number(value.toFixed(digits));
