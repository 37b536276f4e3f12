// AssemblyScript: sums over two vectors, four terms at a time. src/linalg/dense/sums-in-wasm.ts lays out the memory.

/** The bytes from an entry of a to that of b: half of VECTOR_LENGTH doubles, as in src/linalg/dense/wasm.ts. */
const APART: usize = 1 << 17;

/**
 * Adds Σ ab and Σ |ab| to the two doubles at `out`, or else Σ (a − b)² to the first. a runs from after those two
 * up to `end`. Four zeros are written after each vector.
 */
export function addSums(out: usize, end: usize, isDistance: bool): void {
  let sum = f64x2.splat(0);
  let size = sum;
  v128.store(end, sum);
  v128.store(end, sum, 16);
  v128.store(end, sum, APART);
  v128.store(end, sum, APART + 16);
  for (let a = out + 16; a < end; a += 32) {
    let first = v128.load(a);
    let second = v128.load(a, 16);
    if (isDistance) {
      first = f64x2.sub(first, v128.load(a, APART));
      second = f64x2.sub(second, v128.load(a, APART + 16));
      sum = f64x2.add(sum, f64x2.add(f64x2.mul(first, first), f64x2.mul(second, second)));
    } else {
      first = f64x2.mul(first, v128.load(a, APART));
      second = f64x2.mul(second, v128.load(a, APART + 16));
      sum = f64x2.add(sum, f64x2.add(first, second));
      size = f64x2.add(size, f64x2.add(f64x2.abs(first), f64x2.abs(second)));
    }
  }
  store<f64>(out, load<f64>(out) + f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
  store<f64>(out, load<f64>(out, 8) + f64x2.extract_lane(size, 0) + f64x2.extract_lane(size, 1), 8);
}
