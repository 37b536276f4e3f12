// Compiled against the installed package. Each expected error shows that a type has not decayed to `any`.
import { createCriterion, fromOsqp, parseProblem, prepare, report, runAsync, solve } from 'qpbound';
import type { Check, Problem, ProblemData, Result } from 'qpbound';
import { highs } from 'qpbound/highs';
import { dualForm } from 'qpbound/paper';
import { quadprog } from 'qpbound/quadprog';
import { scs } from 'qpbound/scs';

const problem: Problem = { H: [[2]], v: new Float64Array([-2]) };
const flat: Problem = { F: { rows: 1, cols: 1, values: [1] }, g: [1], b: 0, lower: null };
solve({ ...flat, lower: null, penalties: [{ kind: 'huber', D: [[1]], delta: 1 }] }).z?.at(0);
const check: Check = createCriterion(problem, { epsilon: 1e-6 }).check({ x: [1] });
const results: Result[] = await Promise.all([highs, quadprog, scs].map((solver) => runAsync(problem, solver(problem))));
export const page: string = report([[check], ...results]);
export const lambda: number = dualForm(problem).lambdaMax;

const fit: ProblemData = { F: [[1]], g: [1], lower: null };
solve(fit);
solve({ F: [[1]] });
solve({ ...problem, l1: 1, lower: 0 });
solve({ ...fromOsqp({ P: [[1]] }), l1: 1 });
solve(parseProblem('{"F": [[1]], "g": [1]}'));
solve(prepare(fit).with({ g: [2] }));

// @ts-expect-error: no such method
solve(problem, { method: 'simplex' });
// @ts-expect-error: not text
export const text: string = dualForm(problem).lambdaMax;
// @ts-expect-error: not a problem
highs(1);
// @ts-expect-error: not a problem
quadprog(1);
// @ts-expect-error: not a problem
scs(1);
