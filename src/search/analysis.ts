// The proposal for an analysis: a basis of the constraints that may be active, and multipliers on it.
import { zeros } from '../linalg/allocate.js';
import { findDependence } from '../linalg/dependencies.js';
import { addAt, precise, type Precise } from '../linalg/double-double.js';
import { marksWhere } from '../linalg/marks.js';
import type { Steps } from '../linalg/steps.js';
import { gather, largest } from '../linalg/vector.js';
import { withinBudget } from '../linalg/work.js';
import { INEQUALITY, structureOf } from '../problem/form.js';
import { toFormMultipliers, toIterate } from '../problem/multipliers.js';
import {
  type AnalysisProposal,
  type CurvatureBound,
  normalsAt,
  proveAnalysis,
  proveByDominance,
  type ProvedAnalysis,
  residualOf,
  type Surroundings,
  surroundingsOf,
} from '../proof/index.js';
import { budgetOf, onBudget } from './budget.js';
import { ifItFits, unlessTooLarge } from './cost.js';
import { curvatureEverywhere } from './curvature/convexity.js';
import { exactConvexity } from './curvature/exact-convexity.js';
import { independenceOn } from './feasibility/independence.js';
import { factorRows, type LeastSquares, sharpIndependence } from './feasibility/least-squares.js';
import { followUntil } from './linear-program.js';
import type { Knowledge } from './types.js';

interface Basis extends Pick<AnalysisProposal, 'independence' | 'dependence' | 'withCorners'> {
  readonly leastSquares?: LeastSquares;
}

/** Undefined unless a minimiser of the problem as given is enclosed. */
export function* analyseBest(knowledge: Knowledge): Steps<ProvedAnalysis | undefined> {
  const enclosure = knowledge.known.proved;
  const convexity = enclosure?.nonUnique && (yield* ifItFits(convexityFor(knowledge)));
  const around = enclosure && surroundingsOf(enclosure, convexity);
  if (!around) return undefined;
  const hint = toFormMultipliers(around.form, toIterate(enclosure.form, enclosure.scaled.centre, enclosure.z));
  const z = precise(hint.map((entry, k) => Math.min(Math.max(entry, around.low[k]), around.high[k])));
  const { independence, dependence, withCorners, leastSquares } = (yield* ifItFits(findBasis(knowledge, around))) ?? {};
  if (dependence && withCorners) yield* ifItFits(moveInwards(around, dependence.involved, z.high));
  if (leastSquares) refine(around, leastSquares, z);
  return yield* withinBudget(Infinity, proveAnalysis(around, { z, independence, dependence, withCorners }));
}

function* convexityFor(knowledge: Knowledge): Steps<CurvatureBound | undefined> {
  const everywhere = unlessTooLarge(() => curvatureEverywhere(knowledge.form));
  return everywhere && everywhere.least >= 0 ? everywhere : yield* exactConvexity(knowledge);
}

function* findBasis(knowledge: Knowledge, around: Surroundings): Steps<Basis> {
  const { form, corners } = around;
  const { n, size } = form.structure;
  // A fixed variable may be among those that the rows are independent on.
  const structure = structureOf(form.structure, new Uint8Array(size).fill(INEQUALITY));
  function* without(dependent: readonly number[], isPrecise = false): Steps<Basis | undefined> {
    const isDependent = new Set(dependent);
    const isIn = marksWhere(size, (k) => (corners[k] > 0 && !isDependent.has(k)) === k >= n);
    const dominant = proveByDominance(structure, isIn);
    if (dominant?.rows.length === 0) return { independence: dominant };
    const leastSquares = yield* factorRows(structure, isIn);
    if (!leastSquares) return undefined;
    const independence =
      (yield* sharpIndependence(leastSquares)) ?? (isPrecise ? yield* independenceOn(structure, isIn, true) : dominant);
    return independence && { independence, leastSquares };
  }
  const plain = yield* without([]);
  if (plain) return plain;
  const listed = [...corners.keys()].filter((k) => corners[k] > 0);
  // Constraints that meet in a point as decimals may just miss it as doubles. Their rows are dependent all the same.
  for (const withCorners of [true, false]) {
    const matrixOn = (some: readonly number[]) => normalsAt(around, some, withCorners);
    const dependence = yield* onBudget(knowledge, findDependence(matrixOn, listed), budgetOf(knowledge, true));
    if (!dependence && withCorners) continue;
    const basis = yield* without(dependence?.dependent ?? [], true);
    if (basis) return { ...basis, dependence, withCorners };
  }
  return {};
}

/** The path has left the ends of the intervals behind once its residuals have fallen to this share. */
const CENTRED = 2 ** -30;

/** Where multipliers are not unique, those well inside their intervals show the most constraints to be active. */
function* moveInwards(around: Surroundings, involved: readonly number[], z: Float64Array): Steps {
  const { form, low, high } = around;
  if (involved.every((k) => k >= form.structure.firstOfD || form.lower[k] === form.upper[k])) return;
  const A = normalsAt(around, involved, false);
  const unit = largest(z) || 1;
  const [lower, upper] = [low, high].map((ends) => involved.map((k) => (ends[k] - z[k]) / unit));
  const problem = { v: zeros(involved.length), A, b: zeros(A.rows), lower, upper };
  const move = (yield* followUntil(problem, (_, left) => left <= CENTRED))?.x;
  if (!move || !(largest(move) * unit < Infinity)) return;
  involved.forEach((k, i) => (z[k] = Math.min(Math.max(z[k] + unit * move[i], low[k]), high[k])));
}

const MOST_REFINEMENTS = 5;

/** Corrects the multipliers of the rows, until the residual is below what the ball leaves in doubt. */
function refine(around: Surroundings, { layout, solve }: LeastSquares, z: Precise): void {
  const { structure, members, variables } = layout;
  const enough = structure.hNorm * around.enclosure.scaled.radius;
  for (let count = 0, previous = Infinity; count < MOST_REFINEMENTS; count++) {
    const step = gather(zeros(members.length), residualOf(around, z).residual, members.subarray(0, variables));
    if (largest(step) <= enough / 8) return;
    const length = largest(solve(step), variables);
    if (!(length < previous / 2)) return;
    for (let i = variables; i < members.length; i++) addAt(z, members[i], step[i]);
    previous = length;
  }
}
