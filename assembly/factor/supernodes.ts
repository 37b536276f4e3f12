// Groups the columns of L into dense panels, at the price of storing a few zeros.
import { Integers, NONE } from '../arrays';

/** The most columns in a panel. Wider ones would fall out of the cache. */
const MAX_WIDTH = 128;

/** The share of a panel that may be padding. Narrow panels gain most from growing. */
function allowedPadding(width: i32): f64 {
  return width <= 4 ? 0.4 : width <= 16 ? 0.25 : 0.08;
}

function trapezoid(width: i32, under: i32): i32 {
  return width * under + ((width * (width + 1)) >> 1);
}

/**
 * Gives the number of panels. Panel s has the columns from firsts[s] up to firsts[s + 1], at most unders[s] rows under
 * them, and entries[s] entries that are not padding.
 */
export function groupColumns(
  size: i32,
  parent: Integers,
  below: Integers,
  firsts: Integers,
  unders: Integers,
  entries: Integers,
): i32 {
  let count = 0;
  for (let end = 0; end < size; count++) {
    let first = end++;
    while (end < size && end - first < MAX_WIDTH && parent[end - 1] == end && below[end - 1] == below[end] + 1) end++;
    let under = below[end - 1];
    let real = trapezoid(end - first, under);
    // It takes in the panel before it, if it is that one's parent or sibling and little padding is needed.
    for (; count > 0; count--) {
      const above = parent[first - 1];
      if (above == NONE || (above >= end && above != parent[end - 1])) break;
      // The rows under siblings are all in their parent's column.
      const joined = above < end ? under : below[above] + 1;
      const width = end - firsts[count - 1];
      if (width > MAX_WIDTH) break;
      if (f64(real + entries[count - 1]) < (1 - allowedPadding(width)) * f64(trapezoid(width, joined))) break;
      first = firsts[count - 1];
      under = joined;
      real += entries[count - 1];
    }
    firsts[count] = first;
    unders[count] = under;
    entries[count] = real;
  }
  firsts[count] = size;
  return count;
}
