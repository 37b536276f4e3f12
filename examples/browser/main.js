import { barrier, createCriterion, prepare, projectedGradient, report } from 'qpbound';
import { addHandle } from './handle.js';
import { constraints, problem } from './problem.js';
import { drawConstraints, drawContours, drawSteps } from './scene.js';

const EPSILON = 1e-6;
const MAX_STEPS = 1000;

const METHODS = {
  plain: (qp) => projectedGradient(qp),
  accelerated: (qp) => projectedGradient(qp, { accelerated: true }),
  barrier: (qp) => barrier(qp),
};

const { method, refine, step, replay, verdict, outcome, plot } = Object.fromEntries(
  [...document.querySelectorAll('[id]')].map((element) => [element.id, element]),
);

// Dragging changes only the right-hand sides, so the work on the matrices is done once.
const prepared = prepare(problem);
const offsets = [...problem.cUpper];
let steps = [];
let optimum;
let animation;

/** The whole use of qpbound: a solver's loop, with a check on each iterate. */
function solveAgain() {
  const qp = prepared.with({ cUpper: offsets });
  const criterion = createCriterion(qp, { epsilon: EPSILON, refine: refine.checked });
  steps = [];
  for (const iterate of METHODS[method.value](qp)) {
    const check = criterion.check(iterate);
    steps.push({ x: [...iterate.x], ...check });
    if (check.status !== 'running' || steps.length === MAX_STEPS) break;
  }
  optimum = criterion.best;

  drawConstraints(offsets);
  outcome.textContent = describe(steps.at(-1));
  const width = Math.max(320, plot.clientWidth);
  plot.innerHTML = report(criterion, { format: 'svg', width, epsilon: EPSILON, title: 'The radius of the disc' });
  step.max = steps.length;
  play();
}

function describe(last) {
  if (last?.status === 'infeasible') return 'No point meets all three constraints, and that is proved.';
  if (last?.done) return `Stopped at iteration ${last.iteration}, proved within 0.000001 of x*.`;
  if (last?.status === 'nearby') return `Stopped at iteration ${last.iteration}. ${last.message}`;
  return `After ${steps.length} iterations, 0.000001 is not proved.`;
}

/** Three digits, rounded up so that a bound stays a bound. */
function roundedUp(value) {
  const nearest = value.toExponential(2);
  const unit = Number(`1e${nearest.split('e')[1]}`) / 100;
  return (Number(nearest) >= value ? Number(nearest) : Number(nearest) + unit).toPrecision(3);
}

function show(count) {
  step.value = count;
  drawSteps(steps.slice(0, count), optimum);
  const bound = steps[count - 1]?.bound ?? Infinity;
  verdict.textContent = `Iteration ${count}: ${bound < Infinity ? `‖x − x*‖ ≤ ${roundedUp(bound)}` : 'no bound'}`;
}

/** Slow at first, while the disc is large enough to see. */
function play() {
  clearTimeout(animation);
  const advance = (count) => {
    show(count);
    const next = Math.min(steps.length, count + Math.ceil(count / 12));
    if (next > count) animation = setTimeout(advance, Math.max(30, 400 / Math.sqrt(count)), next);
  };
  advance(matchMedia('(prefers-reduced-motion: reduce)').matches ? steps.length : Math.min(1, steps.length));
}

drawContours();
constraints.forEach((constraint, i) =>
  addHandle(constraint, (offset) => {
    offsets[i] = offset;
    solveAgain();
  }),
);
method.addEventListener('change', solveAgain);
refine.addEventListener('change', solveAgain);
replay.addEventListener('click', play);
step.addEventListener('input', () => {
  clearTimeout(animation);
  show(step.valueAsNumber);
});
solveAgain();
