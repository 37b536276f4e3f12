// The proposal for an analysis: a basis of the constraints that may be active, and multipliers on it.
import { zeros } from '../linalg/allocate.js';
import { columnSquares } from '../linalg/csc.js';
import { findDependence } from '../linalg/dependencies.js';
import { addAt, precise, type Precise } from '../linalg/double-double.js';
import { createLdl } from '../linalg/ldl.js';
import type { Steps } from '../linalg/steps.js';
import { largest } from '../linalg/vector.js';
import { withinBudget } from '../linalg/work.js';
import { INEQUALITY, structureOf } from '../problem/form.js';
import { layOutInSteps } from '../problem/kkt-layout.js';
import { toFormMultipliers, toIterate } from '../problem/multipliers.js';
import {
  type AnalysisProposal,
  type CurvatureBound,
  type Independence,
  normalsAt,
  proveAnalysis,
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
import type { Knowledge } from './knowledge.js';
import { followUntil } from './linear-program.js';

type Basis = Pick<AnalysisProposal, 'independence' | 'dependence' | 'withCorners'>;

/** Undefined unless a minimiser of the problem as given is enclosed. */
export function* analyseBest(knowledge: Knowledge): Steps<ProvedAnalysis | undefined> {
  const enclosure = knowledge.known.proved;
  const around = enclosure && surroundingsOf(enclosure);
  if (!around) return undefined;
  const hint = toFormMultipliers(around.form, toIterate(enclosure.form, enclosure.scaled.centre, enclosure.z));
  const z = precise(hint.map((entry, k) => Math.min(Math.max(entry, around.low[k]), around.high[k])));
  const { independence, dependence, withCorners } = (yield* ifItFits(findBasis(knowledge, around))) ?? {};
  if (dependence && withCorners) yield* ifItFits(moveInwards(around, dependence.involved, z.high));
  if (independence) yield* ifItFits(refine(around, independence, z));
  const convexity = enclosure.nonUnique && (yield* ifItFits(convexityFor(knowledge)));
  return yield* withinBudget(Infinity, proveAnalysis(around, { z, independence, dependence, withCorners, convexity }));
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
  const without = (dependent: readonly number[], isPrecise: boolean): Steps<Independence | undefined> => {
    const isDependent = new Set(dependent);
    return independenceOn(structure, (k) => (corners[k] > 0 && !isDependent.has(k)) === k >= n, isPrecise);
  };
  const plain = yield* without([], false);
  if (plain) return { independence: plain };
  const listed = [...corners.keys()].filter((k) => corners[k] > 0);
  // Constraints that meet in a point as decimals may just miss it as doubles. Their rows are dependent all the same.
  for (const withCorners of [true, false]) {
    const matrixOn = (some: readonly number[]) => normalsAt(around, some, withCorners);
    const dependence = yield* onBudget(knowledge, findDependence(matrixOn, listed), budgetOf(knowledge, true));
    if (!dependence && withCorners) continue;
    const independence = yield* without(dependence?.dependent ?? [], !withCorners);
    if (independence) return { independence, dependence, withCorners };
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
/** Of each row's square. It lets the factorisation take the rows in any order. */
const REGULARISATION = 2 ** -40;

/** Least squares for the multipliers of the rows, until the residual is below what the ball leaves in doubt. */
function* refine(around: Surroundings, { structure, isMember, rows }: Independence, z: Precise): Steps {
  const onMembers = (): Float64Array => residualOf(around, z).residual.filter((_, j) => isMember[j]);
  const enough = structure.hNorm * around.enclosure.scaled.radius;
  let residual = onMembers();
  if (rows.length === 0 || largest(residual) <= enough) return;
  const { matrix, upper, members, variables } = yield* layOutInSteps(structure, (k) => isMember[k] === 1, 'rows');
  const ldl = createLdl(matrix.symbolic);
  const diagonal = columnSquares(upper!).map((square, i) => (i < variables ? 1 : -REGULARISATION * square));
  yield* ldl.factorInSteps(matrix.valuesWith(diagonal));
  for (let count = 0, previous = Infinity; count < MOST_REFINEMENTS && largest(residual) > enough; count++) {
    const step = zeros(members.length);
    step.set(residual);
    const length = largest(ldl.solve(step), variables);
    if (!(length < previous / 2)) return;
    for (let i = variables; i < members.length; i++) addAt(z, members[i], step[i]);
    [previous, residual] = [length, onMembers()];
  }
}
