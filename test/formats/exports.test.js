// Files as other programs export them, where the plain reading gives another problem or another x.
import { describe, expect, it } from 'vitest';
import { certify, fromQpsolvers, parseProblemFile, parseVector } from '../../index.js';
import { EXPORTED_LPS } from './samples.js';
import { dense, expectRefusal, savedForms } from './support.js';

const lp = (objective, rows = '', bounds = '') => `min\n${objective}\nst\n${rows}\nbounds\n${bounds}\nend\n`;
const gurobiJson = (values) =>
  JSON.stringify({ SolutionInfo: {}, Vars: Object.entries(values).map(([VarName, X]) => ({ VarName, X })) });

describe('a variable that the writer added', () => {
  const ANSWERS = {
    'with zeros left out': gurobiJson({ y: 2, x: 1 }),
    'by name': 'y 2\nx 1\n',
    'as a list': '[1, 2]',
    'by index': 's bas 1 2 f f 0\nj 1 b 1 0\nj 2 b 2 0\ne o f\n',
    "from CPLEX's console": 'Variable Name Solution Value\nx 1\ny 2\nAll other variables in the range 1-2 are 0.\n',
  };

  describe.each([
    ['Gurobi', [1, 2, 1, 5], 2],
    ['GLPK', [1, 2, 0, 3], 2.5],
    ['CPLEX', [1, 2, 2], -5],
    ['Pyomo', [1, 1, 2], 2],
    ['PuLP', [0, 1, 2], 0],
  ])('%s', (writer, full, optimum) => {
    const file = parseProblemFile(EXPORTED_LPS[writer]);

    it.each(Object.entries(ANSWERS))('is filled into an answer %s', (_, text) => {
      const { x, warnings } = parseVector(text, file);
      expect(x).toEqual(full);
      expect(warnings[0]).toMatch(/^The answer lacks/);
      const { bound, objectiveBounds } = certify(file.problem, { x });
      expect(bound).toBeLessThan(1e-12);
      expect(objectiveBounds[0]).toBeCloseTo(optimum, 9);
    });

    it('keeps the value that an answer gives it', () => {
      const x = full.map((value) => value + 0.25);
      const named = file.columnNames.map((name, j) => `${name} ${x[j]}`).join('\n');
      for (const text of [named, JSON.stringify(x)]) expect(parseVector(text, file)).toMatchObject({ x, warnings: [] });
    });

    it.each(savedForms(EXPORTED_LPS[writer]))('is found in a file saved %s', (_, input) => {
      const { addedColumns, problem } = parseProblemFile(input);
      expect([addedColumns, problem.constant]).toEqual([file.addedColumns, file.problem.constant]);
    });
  });

  it("is Gurobi's constant alone, where its slack is in the answer", () => {
    const file = parseProblemFile(EXPORTED_LPS.Gurobi);
    for (const text of [gurobiJson({ x: 1, y: 2, Rgband: 4 }), '[1, 2, 4]'])
      expect(parseVector(text, file).x).toEqual([1, 2, 1, 4]);
  });

  it('hides no violation of its row', () => {
    expect(parseVector('[10, 2]', parseProblemFile(EXPORTED_LPS.CPLEX)).x).toEqual([10, 2, 5]);
  });

  it.each([
    lp('x + k', '', 'k = 1'),
    lp('x + Constant', '', 'Constant >= 1'),
    lp('x + Rgr', 'r: x - Rgr = -1'),
    lp('x', 'r: x - Rgas = -1'),
    lp('x', 'r: x - Rgr <= -1'),
  ])('is never one of the model: %j', (text) => {
    const file = parseProblemFile(text);
    expect(parseVector(gurobiJson({ x: 3 }), file).x).toEqual([3, 0]);
    expectRefusal(() => parseVector('x 3', file), 'invalid-iterate', /is missing/);
  });

  it("does not stop GLPK's own spelling of names from matching", () => {
    const file = parseProblemFile(lp("x(a~b) + x('c_d')"));
    const table = " No. Column name St Activity\n---\n 1 x['c d'] B 2 0\n 2 x[a-b]\n B 1 0\n";
    expect(parseVector(table, file).x).toEqual([1, 2]);
  });
});

describe('names that disagree with indices, for a problem without names', () => {
  const lines = (entries, line) => entries.map(([name, value, index]) => line(name, value, index)).join('\n');
  const WRITERS = {
    'HiGHS sparse': (e) =>
      `# Primal solution values\n# Columns -${e.length}\n${lines(e, (...words) => words.join(' '))}\n`,
    CBC: (e) => `Optimal - objective value 1\n${lines(e, (name, value, j) => `${j} ${name} ${value} 0`)}\n`,
    CPLEX: (e) =>
      `<CPLEXSolution><header writeLevel="3"/><variables>${lines(e, (name, value, j) => `<variable name="${name}" index="${j}" value="${value}"/>`)}</variables>`,
    DOcplex: (e) =>
      JSON.stringify({ CPLEXSolution: { variables: e.map(([name, value, index]) => ({ name, value, index })) } }),
  };
  const COMPLETE = {
    ...WRITERS,
    'HiGHS pretty': (e) =>
      `Index Status Lower Upper Primal Dual Name\n${lines(e, (name, value, j) => `${j} BS 0 inf ${value} 0 ${name}`)}\nRows\n`,
    'GLPK pretty': (e) => `No. Column name\n---\n${lines(e, (name, value, j) => `${j + 1} ${name} B ${value}`)}\n`,
    "HiGHS's JSON": (e) =>
      JSON.stringify({
        Status: 'Optimal',
        Columns: Object.fromEntries(e.map(([name, Primal, Index]) => [name, { Primal, Index }])),
      }),
    'our JSON': (e) => JSON.stringify({ x: e.map(([, value]) => value), columnNames: e.map(([name]) => name) }),
    CSV: (e) => `,name,value\n${lines(e, (name, value, j) => `${j},${name},${value}`)}\n`,
  };
  const entriesOf = (text) =>
    text.split(', ').map((entry) => entry.split(' ').map((word, k) => (k ? Number(word) : word)));

  describe.each(Object.entries(COMPLETE))('%s', (_, write) => {
    it.each(['c1 6 0, c2 7 1, c0 5 2', 'x(2) 6 0, x(3) 7 1, x(1) 5 2'])('goes by the names in %s', (entries) => {
      const { x, warnings } = parseVector(write(entriesOf(entries)), { n: 3 });
      expect([x, warnings]).toEqual([[5, 6, 7], [expect.stringMatching(/order of the numbers/)]]);
    });
  });

  describe.each(Object.entries(WRITERS))('%s with zeros left out', (_, write) => {
    const read = (entries) => parseVector(write(entriesOf(entries)), { n: 4 }).x;

    it.each([
      ['x2 7 0, x0 5 3', [5, 0, 7, 0]],
      ['x4 7 0, x1 5 1', [5, 0, 0, 7]],
      ['c0 5 2', [5, 0, 0, 0]],
      ['x1 5 1, x3 7 3', [0, 5, 0, 7]],
      ['x1 5 0, x3 7 2', [5, 0, 7, 0]],
      ['x0 5 0, y0 7 2', [5, 0, 7, 0]],
      ['y0 5 2, y1 7 3', [0, 0, 5, 7]],
      ['y2030 5 1, y2040 7 2', [0, 5, 7, 0]],
    ])('places %s', (entries, x) => expect(read(entries)).toEqual(x));

    it.each(['x3 5 0, x1 7 1', 'x0 5 2, x1 7 3'])('refuses %s', (entries) => {
      expectRefusal(() => read(entries), 'parse-error', /names disagree with the indices/);
    });
  });

  describe.each([
    ['HiGHS sparse', (text, value) => text.replace('# Columns', `Objective ${value}\n# Columns`)],
    ['CBC', (text, value) => text.replace('value 1', `value ${value}`)],
    ['CPLEX', (text, value) => text.replace('<header', `<header objectiveValue="${value}"`)],
    ['DOcplex', (text, value) => text.replace('"variables"', `"header": {"objectiveValue": "${value}"}, "variables"`)],
  ])('%s with its objective value', (writer, withObjective) => {
    const file = parseProblemFile('{"v": [1, 10, 100, 1000]}');

    it.each([
      ['x2 5 0', 500, [0, 0, 5, 0]],
      ['x2 5 0', 50, [0, 5, 0, 0]],
      ['x1 5 0', 50, [0, 5, 0, 0]],
      ['c1 5 0', 5, [5, 0, 0, 0]],
      ['x0 5 3', 5000, [0, 0, 0, 5]],
    ])('places %s as the value %d shows', (entries, value, x) => {
      expect(parseVector(withObjective(WRITERS[writer](entriesOf(entries)), value), file).x).toEqual(x);
    });
  });

  it("counts HiGHS's own names from 0", () => {
    expect(parseVector(WRITERS['HiGHS sparse'](entriesOf('c1 6 0, c2 7 1')), { n: 3 }).x).toEqual([0, 6, 7]);
  });

  it('gets a warning the other way round, where only the problem has the names', () => {
    const file = parseProblemFile(lp('c1 + c2 + c0'));
    expect(parseVector('[5, 6, 7]', file).warnings).toEqual([expect.stringMatching(/x\[0\] is "c1"/)]);
    expect(parseVector('c0 5\nc1 6\nc2 7', file)).toMatchObject({ x: [6, 7, 5], warnings: [] });
  });
});

describe("CBC's rows, above columns with higher indices", () => {
  const cbc = (objective, ...entries) =>
    `Optimal - objective value ${objective}\n${entries.map((entry) => `${entry} 0\n`).join('')}`;
  const json = (keys) => parseProblemFile(JSON.stringify({ v: [3, 1, -1, 1], C: [[1, 1, 2, 1]], cUpper: 8, ...keys }));
  const named = (row, objective = '3 a + b - c + d') => parseProblemFile(lp(objective, `${row} a + b + 2 c + d <= 8`));

  it.each([
    ['by their names', cbc(-4, '0 cap 8', '2 c 4'), named('cap:')],
    ['by their names, whatever the objective value', cbc(99, '0 cap 8', '2 c 4'), named('cap:')],
    ['by the names that CBC gives them', cbc(-4, '0 cons0 8', '2 c 4'), named('')],
    ['where a column has the same name', cbc(-4, '0 a 8', '2 c 4'), named('a:')],
    ['by the objective value', cbc(-4, '0 cap 8', '2 c 4'), json()],
    ['with a constant, maximised', cbc(1, '0 cap 8', '2 c 4'), json({ constant: 3 })],
    ['with a quadratic term', cbc(12, '0 cap 8', '2 c 4'), json({ H: { diagonal: [1, 1, 2, 1] } })],
  ])('are told apart %s', (_, text, file) => expect(parseVector(text, file).x).toEqual([0, 0, 4, 0]));

  it.each([
    ['the objective value', cbc(4, '0 a 2', '2 c 2'), json()],
    ['the same, where a row has the same name', cbc(4, '0 a 2', '2 c 2'), named('a:')],
    ['the activities, where it costs nothing', cbc(-2, '0 a 2', '2 c 2'), json({ v: [0, 1, -1, 1] })],
    ['names that are numbered alike', cbc(99, '0 cons0 2', '2 cons2 2'), json()],
  ])('are not confused with a first column, by %s', (_, text, file) => {
    expect(parseVector(text, file).x).toEqual([2, 0, 2, 0]);
  });

  it.each([
    ['both readings fit', cbc(-2, '0 a 4', '2 c 2'), json({ v: [0, 1, -1, 1] })],
    ['neither does', cbc(99, '0 a 8', '2 x2 4'), json()],
    ['there is no problem to try them on', cbc(-4, '0 a 8', '2 x2 4'), { n: 4 }],
  ])('are refused where %s', (_, text, file) => {
    expectRefusal(() => parseVector(text, file), 'parse-error', /^Line 2: "a" may be a row or a column/);
  });

  it('do not excuse an unknown name', () => {
    expectRefusal(() => parseVector(cbc(-4, '0 z 8', '2 c 4'), named('cap:')), 'parse-error', /"z" is not a column/);
  });
});

describe('a hyphen', () => {
  it.each(['\\ LP format - for model browsing.', '\\ File written by HiGHS .lp file handler', '\\ SCIP STATISTICS'])(
    'is part of a name under %s',
    (opening) => {
      const file = parseProblemFile(
        `${opening}\n${lp('2 p-1 + 3 a-b - d+ + d- + [ 2 p-1 ^2 + 2 p-1 * a-b ]/2', 'r-1: p-1 + a-b >= 10', 'a-b <= 4')}`,
      );
      expect(file).toMatchObject({ columnNames: ['p-1', 'a-b', 'd+', 'd-'], warnings: [] });
      expect(dense(file.problem)).toMatchObject({ v: [2, 3, -1, 1], constant: 0, C: [[1, 1, 0, 0]], cLower: [10] });
    },
  );

  it('is part of an index in parentheses', () => {
    const { columnNames, problem } = parseProblemFile(EXPORTED_LPS.linopy);
    expect(columnNames).toEqual(['x(a-b)#0', 'y(-1)#1']);
    expect(certify(problem, { x: [1, 2] }).bound).toBeLessThan(1e-12);
  });

  it.each([
    [lp('x-y', 'x + y <= 1'), [1, -1], 0],
    [lp('2 x-3 y'), [2, -3], 0],
    [lp('x-1e-3y-2', 'x + y <= 1'), [1, -0.001], 0],
    [lp('x(1)-x(2)', 'x(1) + x(2) <= 1'), [1, -1], 0],
    [lp('x-y', 'x <= 1'), [1, -1], 1],
    [lp('2x-3y', 'x-y>=1'), [2, -3], 1],
  ])('is a minus in %j', (text, v, warningCount) => {
    const { problem, warnings } = parseProblemFile(text);
    expect(problem.v).toEqual(v);
    expect(warnings).toEqual(Array(warningCount).fill(expect.stringMatching(/hyphen .* read as a minus/)));
  });

  it.each([
    [lp('2 p-1 + 3 q-1', 'p-1 + q-1 >= 10'), /^Line 2: the hyphen in "p-1"/],
    [lp('2p-1+3q-1'), /^Line 2: the hyphen in "p-1"/],
    [lp('x', 'x + north-east >= 1'), /^Line 4: the hyphen in "north-east"/],
    [lp('d- + x'), /^Line 2: the hyphen in "d-"/],
    [lp('x', '', 'p-1 <= 4'), /^Line 6: .*the hyphen in "p-1"/],
    [lp('[ p-1 ^2 ] / 2'), /^Line 2: .*the hyphen in "p-1"/],
    [`\\ SCIP STATISTICS\n${lp('x + y', 'x-y >= 1')}`, /^Line 5: the hyphen in "x-y"/],
    [lp('2(x-y)'), /^Line 2: .*parentheses/],
  ])('is refused in %j', (text, message) => expectRefusal(() => parseProblemFile(text), 'parse-error', message));
});

describe('a slash', () => {
  it.each([
    lp('x/2 + y', 'x + y >= 1'),
    lp('3 x/2.5', 'x/2.5 >= 1'),
    lp('x/y', 'x + y >= 1'),
    lp('x/2', 'x >= 1', 'x/2 <= 3'),
    lp('[ x * y/2 ] / 2'),
    lp('x / 2'),
    lp('x/ 2'),
    lp('1/2 x'),
    lp('x', 'x >= 1/2'),
    lp('x', '', 'x <= 1/2'),
  ])('is refused as a division in %j', (text) => expectRefusal(() => parseProblemFile(text), 'parse-error', /slash/));

  it.each([
    [lp('km/h'), 'km/h', 1],
    [lp('q/1', '', 'q/1 <= 3'), 'q/1', 1],
    [lp('x(1/2)'), 'x(1/2)', 0],
    [`\\* Problem: p *\\\n${lp('q/1')}`, 'q/1', 0],
  ])('is part of a name in %j', (text, name, warningCount) => {
    const warnings = Array(warningCount).fill(expect.stringMatching(/slash .* part of a name/));
    expect(parseProblemFile(text)).toMatchObject({ columnNames: [name], warnings });
  });
});

describe("CPLEX's console", () => {
  const shown = (last) =>
    `CPLEX> display solution variables -\nVariable Name  Solution Value\nb  2.5\na  0.5\n${last}CPLEX> `;

  it('is read between its prompts', () => {
    expect(parseVector(shown(''), { n: 2, columnNames: ['a', 'b'] }).x).toEqual([0.5, 2.5]);
  });

  it('leaves zeros out only where it says so', () => {
    const layout = { n: 3, columnNames: ['a', 'b', 'c'] };
    expect(parseVector(shown("All other variables matching '*' are 0.\n"), layout).x).toEqual([0.5, 2.5, 0]);
    expectRefusal(() => parseVector(shown(''), layout), 'invalid-iterate', /"c" is missing/);
  });
});

it.each([
  [1 + 2 ** -22, /by 2\.4e-7\. The asymmetry is 6\.0e-8 .*Average P with its transpose/],
  [0, /by 1\.0e\+0\. It must be the full matrix/],
])('says how far P is from symmetric, with the advice that fits (%d)', (entry, message) => {
  // prettier-ignore
  expectRefusal(() => fromQpsolvers({ P: [[4, 1], [entry, 4]], q: [0, 0] }), 'invalid-problem', message);
});
