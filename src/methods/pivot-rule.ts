// Which pivots of a KKT matrix are too small, and what takes their place.
import { zeros } from '../linalg/allocate.js';
import type { PivotRule } from '../linalg/ldl-values.js';
import * as passes from '../linalg/machine/passes.js';
import { once } from '../linalg/steps.js';
import { productsOf } from '../linalg/vector.js';
import type { Structure } from '../problem/form.js';
import type { Members } from '../problem/kkt-triangle.js';
import { curvatureDiagonal } from '../problem/objective.js';
import { pivotSizesOf } from './pivot-sizes.js';
import * as settings from './settings.js';

/** While a rule is made: the reciprocal of each member variable's natural size, and the sizes of the rows. */
const spaceOf = once(({ n, size }: Structure) => ({ softness: zeros(n), sizes: zeros(size - n) }));

/** Fitted to the natural size of each pivot, once `added`, which has an entry for each member, has joined the diagonal. */
export function pivotRule(
  layout: Members & { structure: Structure },
  isPrecise: boolean,
  added?: Float64Array,
  weight?: number,
  rule: PivotRule = { threshold: zeros(layout.members.length), replacement: zeros(layout.members.length) },
  part?: Float64Array,
): PivotRule {
  const { structure, members, variables, constraints } = layout;
  const { n, rows } = structure;
  const { threshold, replacement } = rule;
  const least = isPrecise ? settings.LEAST_PRECISE_PIVOT : settings.LEAST_PIVOT;
  const share = isPrecise ? settings.PRECISE_REGULARISATION : settings.REGULARISATION;
  const pivotSizes = pivotSizesOf(structure);
  const { softness, sizes } = spaceOf(structure);
  passes.ruleOfVariables(
    0,
    variables,
    threshold,
    replacement,
    softness,
    members,
    pivotSizes.subarray(0, n),
    curvatureDiagonal(structure),
    added,
    weight ?? 0,
    least,
    share,
  );
  if (constraints > variables) {
    passes.softSquares(0, rows.cols, sizes, rows, part ? productsOf(softness, part, softness) : softness);
    passes.ruleOfRows(
      variables,
      constraints,
      threshold,
      replacement,
      members,
      n,
      sizes,
      pivotSizes.subarray(n),
      least,
      share,
    );
  }
  if (part) passes.leaveOut(0, constraints, threshold, replacement, members, part, settings.LEFT_OUT);
  if (members.length === constraints) return rule;
  threshold.fill(least, constraints);
  replacement.fill(-share, constraints);
  return rule;
}
