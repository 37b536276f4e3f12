// Arrays that are only an address: they have no length, and no index is checked.

/** The end of a list, or the parent of a root. */
export const NONE = -1;

@unmanaged
export class Bytes {
  [key: number]: i32;

  @inline @operator('[]') get(i: i32): i32 {
    return load<i8>(changetype<usize>(this) + usize(i));
  }

  @inline @operator('[]=') set(i: i32, value: i32): void {
    store<i8>(changetype<usize>(this) + usize(i), value);
  }
}

@unmanaged
export class Integers {
  [key: number]: i32;

  @inline @operator('[]') get(i: i32): i32 {
    return load<i32>(this.at(i));
  }

  @inline @operator('[]=') set(i: i32, value: i32): void {
    store<i32>(this.at(i), value);
  }

  /** The address of entry i. */
  @inline at(i: i32): usize {
    return changetype<usize>(this) + (usize(i) << 2);
  }

  @inline from(i: i32): Integers {
    return changetype<Integers>(this.at(i));
  }

  fill(value: i32, count: i32): void {
    for (let i = 0; i < count; i++) this[i] = value;
  }
}

@unmanaged
export class Doubles {
  [key: number]: f64;

  @inline @operator('[]') get(i: i32): f64 {
    return load<f64>(this.at(i));
  }

  @inline @operator('[]=') set(i: i32, value: f64): void {
    store<f64>(this.at(i), value);
  }

  @inline at(i: i32): usize {
    return changetype<usize>(this) + (usize(i) << 3);
  }

  @inline from(i: i32): Doubles {
    return changetype<Doubles>(this.at(i));
  }

  @inline clear(count: i32): void {
    memory.fill(this.at(0), 0, usize(count) << 3);
  }
}

export const NO_INTEGERS = changetype<Integers>(0);
export const NO_DOUBLES = changetype<Doubles>(0);

/** Arrays are cut one after another from a block of memory. This is where the next begins. */
let free: usize = 0;

export function cutFrom(block: usize): void {
  free = block;
}

export function cutIntegers(count: i32): Integers {
  const array = changetype<Integers>(free);
  free = array.at(count);
  return array;
}

export function cutDoubles(count: i32): Doubles {
  const array = changetype<Doubles>((free + 15) & ~15);
  free = array.at(count);
  return array;
}

export function endOfCuts(): usize {
  return free;
}
