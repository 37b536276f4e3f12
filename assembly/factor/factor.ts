// The supernodal factorisation. Its errors are L1, L2 and L4 in docs/proofs/.
//
// A large panel in doubles updates all later columns as soon as it is eliminated, in tiles. Any other waits in a list
// of the next panel that it updates, which spares looking for its rows there.
import { Doubles, Integers, NO_DOUBLES, NO_INTEGERS, NONE } from '../arrays';
import { divide, productLow, subtractProduct, writeSum } from '../double-double';
import { add, div, LANES, mul, read, readApart, readOne, splat, sub, writeApart } from '../lanes';
import { addMultiple } from '../products';
import { L, length, lists, panelEnd, rows, rowStart, size, toLow, valueStart } from './layout';
import { eliminate, update } from './panel';
import { isReplaced, replacementFor, useRule } from './pivot-rule';

/** The columns of an update that are computed at once. */
const STRIP = 16;

/** What a panel costs however small, and what placing an entry of its update does, in multiply-adds. */
const PANEL_WORK = 128;
const SCATTER_WORK = 8;
/** What a multiply-add in double-double costs. */
const PRECISE_WORK = 16;

/** At the last column of a panel: the first panel that waits for it, and once it waits itself, the next. */
let link = NO_INTEGERS;
/** At the first column of a waiting panel: how many of its rows have been dealt with. */
let progress = NO_INTEGERS;
/** The place of each row in the panel in hand. */
let placeOf = NO_INTEGERS;
/** Work space. */
let strip = NO_DOUBLES;
let replaced = 0;

function inFours(count: i32): i32 {
  return (count + 3) & ~3;
}

/** The bytes of work space for a factorisation. */
export function factorSpace(widest: i32, tallest: i32): usize {
  return 8 * usize(STRIP + 2 * inFours(widest)) * usize(inFours(tallest));
}

/** The number of pivots that the last call of `factor` replaced. */
export function replacedPivots(): i32 {
  return replaced;
}

/** Factors panels from column `first` on, until about so much work is done. Gives the column that is next. */
export function factor(first: i32, work: f64, hasRule: bool, space: Doubles): i32 {
  link = lists;
  progress = link.from(size);
  placeOf = progress.from(size);
  strip = space;
  replaced = 0;
  useRule(hasRule);
  if (first == 0) link.fill(NONE, size);
  while (first < size && work > 0) {
    const end = panelEnd[first];
    const width = end - first;
    const height = length[first] + 1;
    const own = rows.from(rowStart[first] - 1);
    const square = f64(height) * f64(height);
    for (let i = 0; i < height; i++) placeOf[own[i]] = i;
    work -= PANEL_WORK + applyWaiting(first, end);
    // Whether the arithmetic outweighs copying the panel into bands and back.
    if (toLow == 0 && width >= 4 && f64(width) * square >= 3000) {
      eliminateInBands(first, width, height, own);
      work -= (f64(width + SCATTER_WORK) * square) / 2;
    } else {
      work -= workOf(width, width, height) / 2;
      for (let j = 0; j < width; j++) eliminateColumn(first, j, height, own);
      if (width < height) wait(first, end, width, own[width]);
    }
    first = end;
  }
  return first;
}

/** Of updating so many columns of this height, one at a time, by a panel of this width. */
function workOf(width: i32, columns: i32, height: i32): f64 {
  return f64(columns * (toLow ? PRECISE_WORK * width : width + SCATTER_WORK)) * f64(height);
}

/** The panel from `first` up to `end` waits for that of `row`, which is its j-th. */
function wait(first: i32, end: i32, j: i32, row: i32): void {
  const last = panelEnd[row] - 1;
  progress[first] = j;
  link[end - 1] = link[last];
  link[last] = first;
}

/** Updates the columns from `first` up to `end` by the panels that wait for them. Gives about the work. */
function applyWaiting(first: i32, end: i32): f64 {
  let work: f64 = 0;
  for (let source = link[end - 1]; source != NONE;) {
    const sourceEnd = panelEnd[source];
    const next = link[sourceEnd - 1];
    const height = length[source] + 1;
    const own = rows.from(rowStart[source] - 1);
    const panel = L.from(valueStart[source] - 1);
    const begin = progress[source];
    let j = begin;
    do {
      const column = own[j];
      const target = L.from(valueStart[column] - 1 - (column - first));
      inline.always(subtractColumns(panel, own, height, sourceEnd - source, j, target));
      j++;
    } while (j < height && own[j] < end);
    if (j < height) wait(source, sourceEnd, j, own[j]);
    work += workOf(sourceEnd - source, j - begin, height - begin);
    source = next;
  }
  return work;
}

/** Column j of a panel takes the updates of those before it, and is divided by its pivot. */
function eliminateColumn(first: i32, j: i32, height: i32, own: Integers): void {
  const column = L.from(valueStart[first + j] - 1);
  if (j > 0) subtractColumns(L.from(valueStart[first] - 1), own, height, j, j, column.from(-j));
  if (isReplaced(first + j, column[0])) {
    if (toLow) store<f64>(column.at(0) + toLow, 0);
    column[0] = replacementFor(first + j);
    replaced++;
  }
  const pivot = readOne(column.at(0));
  for (let i = 1, count = height - j; i < count; i += LANES) {
    const at = column.at(i);
    const other = column.at(min(i + 1, count - 1));
    if (toLow) divide(at, other, toLow, pivot, readOne(column.at(0) + toLow));
    else writeApart(at, other, div(readApart(at, other), pivot));
  }
}

/**
 * The update of one column by a panel's first `count` columns, from the panel's row j down. `target` is indexed by
 * the places of the rows.
 */
function subtractColumns(panel: Doubles, own: Integers, height: i32, count: i32, j: i32, target: Doubles): void {
  const place = placeOf;
  if (toLow) subtractPrecisely(panel, own, height, count, j, target);
  else if (count == 1) {
    const w = panel[j] * panel[0];
    for (let i = j; i < height; i++) {
      const at = place[own[i]];
      target[at] -= panel[i] * w;
    }
  } else {
    const weights = strip;
    for (let k = 0, a = panel; k < count; k++, a = a.from(height - k)) weights[k] = a[j] * a[k];
    for (let i = j; i < height; i += LANES) {
      // A lane past the panel's last row reads what follows it, and is not written.
      let sum = splat(0);
      for (let k = 0, a = panel.from(i); k < count; k++, a = a.from(height - k)) {
        sum = add(sum, mul(read(a.at(0)), readOne(weights.at(k))));
      }
      const at = target.at(place[own[i]]);
      const other = target.at(place[own[min(i + 1, height - 1)]]);
      writeApart(at, other, sub(readApart(at, other), sum));
    }
  }
}

/** L4: the same in double-double. */
function subtractPrecisely(panel: Doubles, own: Integers, height: i32, count: i32, j: i32, target: Doubles): void {
  const place = placeOf;
  const apart = toLow;
  const weight = strip.at(0);
  for (let k = 0, a = panel; k < count; k++, a = a.from(height - k)) {
    if (a[j] == 0) continue;
    const l = readOne(a.at(j));
    const d = readOne(a.at(k));
    const product = mul(l, d);
    writeSum(weight, weight, 8, product, productLow(l, readOne(a.at(j) + apart), d, readOne(a.at(k) + apart), product));
    const w = readOne(weight);
    const wLow = readOne(weight + 8);
    for (let i = j; i < height; i += LANES) {
      const at = target.at(place[own[i]]);
      const other = target.at(place[own[min(i + 1, height - 1)]]);
      inline.always(subtractProduct(at, other, apart, read(a.at(i)), read(a.at(i) + apart), w, wLow));
    }
  }
}

function eliminateInBands(first: i32, width: i32, height: i32, own: Integers): void {
  const stride = inFours(height);
  const tiles = strip;
  // Once the panel has its updates, the places serve its own update, and are indexed by its rows in turn.
  const places = placeOf;
  replaced += eliminate(L.at(valueStart[first] - 1), width, height, first, tiles.at(STRIP * stride));
  for (let j = width, placed = 0, run = 0, stripEnd = 0; j < height; j++) {
    const column = own[j];
    if (column >= placed) {
      placed = panelEnd[column];
      findPlaces(places, own, j, height, column);
      // From this row on, the places follow each other.
      for (run = height - 1; run > j && places[run - 1] + 1 == places[run];) run--;
    }
    if (j >= stripEnd) {
      stripEnd = (j & ~3) + STRIP;
      update(tiles.at(0), stripEnd - STRIP, stripEnd);
    }
    const target = L.from(valueStart[column] - 1 - places[j]);
    const from = tiles.from((j + STRIP - stripEnd) * stride);
    for (let i = j; i < run; i++) {
      const at = places[i];
      target[at] += from[i];
    }
    const rest = max(j, run);
    addMultiple(target.from(places[rest]), from.from(rest), 1, height - rest);
  }
}

/** Finds the rows of the list `own`, from its j-th on, among those of `column`, which has them all. */
function findPlaces(places: Integers, own: Integers, j: i32, height: i32, column: i32): void {
  const all = rows.from(rowStart[column] - 1);
  const last = length[column];
  for (let i = j, at = 0; i < height; i++, at++) {
    const row = own[i];
    // Rows ascend by at least one, which bounds the search.
    const high = min(last, at + row - all[at]);
    if (all[high] == row) at = high;
    else {
      while (at + 8 < high && all[at + 8] <= row) at += 8;
      while (all[at] < row) at++;
    }
    places[i] = at;
  }
}
