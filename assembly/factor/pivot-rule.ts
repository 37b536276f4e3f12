// A pivot that is NaN, or smaller in size than its threshold, is replaced. The rule is held in the factor's two vectors.
import { order, permuted, vector } from './layout';

let hasRule = false;

export function useRule(isUsed: bool): void {
  hasRule = isUsed;
}

export function isReplaced(column: i32, pivot: f64): bool {
  return hasRule && !(abs(pivot) >= vector[order[column]]);
}

export function replacementFor(column: i32): f64 {
  return permuted[order[column]];
}
