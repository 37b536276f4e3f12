// The operations of two.ts on one double, for the build that becomes JavaScript.

export type Lanes = f64;

export const LANES = 1;
export const STEP: usize = 8;

export function splat(a: f64): Lanes {
  return a;
}

export function read(at: usize): Lanes {
  return load<f64>(at);
}

export function readOne(at: usize): Lanes {
  return load<f64>(at);
}

export function readApart(first: usize, _second: usize): Lanes {
  return load<f64>(first);
}

export function write(at: usize, a: Lanes): void {
  store<f64>(at, a);
}

export function writeApart(first: usize, _second: usize, a: Lanes): void {
  store<f64>(first, a);
}

export function add(a: Lanes, b: Lanes): Lanes {
  return a + b;
}

export function sub(a: Lanes, b: Lanes): Lanes {
  return a - b;
}

export function mul(a: Lanes, b: Lanes): Lanes {
  return a * b;
}

export function div(a: Lanes, b: Lanes): Lanes {
  return a / b;
}

export function sizes(a: Lanes): Lanes {
  return abs(a);
}

export function greater(a: Lanes, b: Lanes): Lanes {
  return a < b ? b : a;
}

export function firstLane(a: Lanes): f64 {
  return a;
}

export function lastLane(a: Lanes): f64 {
  return a;
}

export function total(a: Lanes): f64 {
  return a;
}
