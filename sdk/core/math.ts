export const min = (...values: bigint[]): bigint => values.reduce((a, b) => (a < b ? a : b));
export const max = (...values: bigint[]): bigint => values.reduce((a, b) => (a > b ? a : b));
export const mulDivUp = (x: bigint, y: bigint, denominator: bigint): bigint => (x * y + denominator - 1n) / denominator;
