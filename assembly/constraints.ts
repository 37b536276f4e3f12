// What passes ask of one constraint. src/problem/form.ts and src/methods/guess.ts say what the numbers mean.
// Without a penalty, both ends of its box are 0.
import { Bytes, Doubles } from './arrays';
import { Sums } from './operands';
import { difference } from './rounding';

export const DROPPED = 0;
export const INEQUALITY = 1;
export const EQUALITY = 2;

export const BEND = 2;

export function isHeld(role: Bytes, active: Bytes, k: i32): bool {
  return role[k] == EQUALITY || active[k] != 0;
}

export function activeBound(lower: Doubles, upper: Doubles, bend: Doubles, k: i32, held: i32): f64 {
  return held == BEND ? bend[k] : held < 0 ? upper[k] : lower[k];
}

/** How far constraint k is inside its lower (1) or upper (−1) bound. */
export function slackOf(lower: Doubles, upper: Doubles, activity: Sums, k: i32, sign: i32): f64 {
  return sign > 0 ? difference(activity, k, lower[k]) : -difference(activity, k, upper[k]);
}

export function nearerSign(lower: Doubles, upper: Doubles, activity: Sums, k: i32): i32 {
  return difference(activity, k, lower[k]) <= -difference(activity, k, upper[k]) ? 1 : -1;
}

/** The part of a multiplier that is the slope of a penalty. The rest belongs to a bound. */
export function intoBox(least: Doubles, most: Doubles, k: i32, z: f64): f64 {
  return z < least[k] ? least[k] : z > most[k] ? most[k] : z;
}

/** The side of the bend, above (1) or below (−1), that goes with the end of the box which is nearer to a multiplier. */
export function sideOf(least: Doubles, most: Doubles, k: i32, z: f64): i32 {
  return z - least[k] < most[k] - z ? 1 : -1;
}

export function signOf(a: f64): i32 {
  return i32(a > 0) - i32(a < 0);
}

/** How far a penalty that is left out is from its bend, on the side that its multiplier stands for. */
export function wayToBend(least: Doubles, most: Doubles, bend: Doubles, activity: Sums, z: f64, k: i32): f64 {
  return f64(sideOf(least, most, k, z)) * difference(activity, k, bend[k]);
}
