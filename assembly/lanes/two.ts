// Two doubles at a time, in WebAssembly's vector instructions. The build gives this file or one.ts the name "lanes".

export type Lanes = v128;

export const LANES = 2;
/** The bytes of that many doubles. */
export const STEP: usize = 16;

export function splat(a: f64): Lanes {
  return f64x2.splat(a);
}

export function read(at: usize): Lanes {
  return v128.load(at);
}

/** One double, into each lane. */
export function readOne(at: usize): Lanes {
  return v128.load64_splat(at);
}

/** A double from each place. With one lane, the second place is passed over. */
export function readApart(first: usize, second: usize): Lanes {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

export function write(at: usize, a: Lanes): void {
  v128.store(at, a);
}

/** Where the places are the same, the first lane wins. */
export function writeApart(first: usize, second: usize, a: Lanes): void {
  v128.store64_lane(second, a, 1);
  v128.store64_lane(first, a, 0);
}

export function add(a: Lanes, b: Lanes): Lanes {
  return f64x2.add(a, b);
}

export function sub(a: Lanes, b: Lanes): Lanes {
  return f64x2.sub(a, b);
}

export function mul(a: Lanes, b: Lanes): Lanes {
  return f64x2.mul(a, b);
}

export function div(a: Lanes, b: Lanes): Lanes {
  return f64x2.div(a, b);
}

export function sizes(a: Lanes): Lanes {
  return f64x2.abs(a);
}

/** b where it is greater than a, and otherwise a. */
export function greater(a: Lanes, b: Lanes): Lanes {
  return f64x2.pmax(a, b);
}

export function firstLane(a: Lanes): f64 {
  return f64x2.extract_lane(a, 0);
}

export function lastLane(a: Lanes): f64 {
  return f64x2.extract_lane(a, 1);
}

export function total(a: Lanes): f64 {
  return firstLane(a) + lastLane(a);
}
