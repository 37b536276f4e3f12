import loadHighs from 'highs';
import { describe, expect, it } from 'vitest';
import { parseProblemFile, parseVector } from '../../index.js';
import { SOLUTIONS } from './samples.js';
import { expectRefusal, savedForms } from './support.js';

const named = { n: 3, columnNames: ['a', 'b', 'c'] };
const X = [1.5, 0, -0.25];
const sample = (name) => SOLUTIONS[name][1];

describe.each(Object.entries(SOLUTIONS))('%s', (_, [needsNoNames, text]) => {
  it.each([['as written', text], ...savedForms(text)])('is read %s', (_, input) => {
    expect(parseVector(input, named).x).toEqual(X);
  });

  it('is placed without names only where the file allows', () => {
    if (needsNoNames) expect(parseVector(text, { n: 3 }).x).toEqual(X);
    else expectRefusal(() => parseVector(text, { n: 3 }), 'parse-error', /leaves zeros out, .* no names/);
  });
});

it('goes by names before indices', () => {
  for (const name of ['CBC', 'CPLEX', 'HiGHS sparse', 'HiGHS pretty', 'GLPK pretty']) {
    expect(parseVector(sample(name), { n: 3, columnNames: ['c', 'a', 'b'] }).x).toEqual([-0.25, 1.5, 0]);
  }
});

it('says how many zeros it filled in', () => {
  expect(parseVector(sample('SCIP'), named).warnings).toEqual([expect.stringMatching(/^SCIP .* 1 of the 3/)]);
  expect(parseVector(sample('CPLEX'), named).warnings).toEqual([]);
});

it.each(['CPLEX', 'Gurobi', 'HiGHS raw', 'HiGHS pretty', 'HiGHS old raw', 'GLPK raw', 'GLPK pretty'])(
  'takes no missing value of %s for 0',
  (name) => {
    const wider = { n: 4, columnNames: ['a', 'b', 'c', 'd'] };
    expectRefusal(() => parseVector(sample(name), wider), 'invalid-iterate', /3 values, but the problem has 4/);
  },
);

it.each([
  [sample('CBC').replace('Optimal -', 'Optimal –'), named, X],
  [sample('GLPK raw').replace('j 1 b', 'j 1 ?'), named, X],
  [sample('GLPK pretty').replace('a            B ', 'a            ??'), named, X],
  ['=obj= 0\n', named, [0, 0, 0]],
  ['# Primal solution values\nFeasible\nObjective 0\n# Columns 0\n', { n: 2 }, [0, 0]],
  ['{"SolutionInfo": {}, "Vars": [{"VarName": "C1", "X": 4}]}', { n: 3 }, [0, 4, 0]],
  ['objective value: 1\nqmatrixvar 2 (obj:1)', { n: 2, columnNames: ['a', 'qmatrixvar'] }, [0, 2]],
  ['=obj= 1\n2 7\n', { n: 2, columnNames: ['1', '2'] }, [0, 7]],
  ['=obj= 1\n4\n5\n', { n: 2 }, [4, 5]],
  [sample('CPLEX').replace('Level="1"', 'Level="3"'), { n: 4 }, [...X, 0]],
])('reads %j', (text, layout, x) => expect(parseVector(text, layout).x).toEqual(x));

it.each([
  ['solution status: infeasible\nno solution available\n', /SCIP holds no solution.*"infeasible"/],
  ['=infeas=\n', /MIPLIB holds no solution/],
  ['{"SolutionInfo": {"Status": 3, "SolCount": 0}}', /Gurobi holds no solution/],
  ['s bas 1 3 u u 0\nj 1 l 0 0\ne o f', /holds no solution/],
  ['Columns: 3\nNon-zeros: 6\nStatus: INFEASIBLE (FINAL)\nObjective: o = 0\n', /holds no solution.*"INFEASIBLE/],
  [sample('SCIP').replace('quadobjvar', 'd'), /^Line 5: "d" is not a column/],
  [sample('SCIP').replace('1.5', 'unknown'), /^Line 4: "unknown" is not a number/],
  [sample('SCIP').repeat(2), /^Line 7: expected one solution only/],
  [`${sample('MIPLIB')}a 2\n`, /^Line 5: "a" is given twice/],
  [sample('CBC').slice(0, -20), /^Line 3: expected an index, a name/],
  [sample('HiGHS sparse').replace('c -0.25 2\n', ''), /cut short/],
  [sample('CPLEX').slice(0, -40), /cut short/],
  [sample('CPLEX').repeat(2), /several solutions/],
  [sample('CPLEX').replace('value="0"', 'value="zero"'), /^Line 12: "zero"/],
])('refuses %j', (text, message) => expectRefusal(() => parseVector(text, named), 'parse-error', message));

it('takes no missing value for 0 where Gurobi chose variables by their tags', () => {
  const text = sample("Gurobi's JSON").replace('"X": 1.5', '"VTag": ["t"], "X": 1.5');
  expectRefusal(() => parseVector(text, named), 'invalid-iterate', /"b" is missing/);
});

it('refuses an index past the problem', () => {
  expectRefusal(() => parseVector(sample('CBC'), { n: 2 }), 'parse-error', /^Line 3: x\[2\] is not among the 2/);
});

describe('what HiGHS itself writes', async () => {
  const highs = await loadHighs();
  const lp = (side) => `min\n - 3 z + y - a\nst\n r: z + y + a <= ${side}\nbounds\n z <= 1.5\nend\n`;
  const answers = (data) =>
    highs.withModel((model) => {
      model.options.set({ output_flag: false });
      model.readModel({ format: 'lp', data });
      model.run();
      const result = JSON.stringify(highs.solve(data));
      return [model.exportSolution(), model.exportSolution(true), result, model.getSolution()];
    });

  it('is read in each form', () => {
    const [raw, pretty, result, { colValue }] = answers(lp(2));
    for (const text of [raw, pretty, result, JSON.stringify({ colValue: [...colValue], rowValue: [2] })]) {
      for (const layout of [parseProblemFile(lp(2)), { n: 3 }])
        expect(parseVector(text, layout).x).toEqual([1.5, 0, 0.5]);
    }
  });

  it('is refused with its status where there is no solution', () => {
    for (const text of answers(lp(-1)).slice(0, 3)) {
      expectRefusal(() => parseVector(text, { n: 3 }), 'parse-error', /no solution. Its status is "Infeasible"/);
    }
  });
});
