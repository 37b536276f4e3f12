import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseVector } from '../../index.js';
import { expectRefusal } from './support.js';

const X = [1.5, -0.25, 300];
const plain = { n: 3 };
const named = { n: 3, columnNames: ['A', 'B 2', 'C'] };

describe('forms of one vector', () => {
  it.each([
    '[1.5, -0.25, 300]',
    '[[1.5], [-0.25], [300]]',
    '[[1.5, -0.25, 300]]',
    '{"status": "converged", "x": [1.5, -0.25, 300], "y": [7]}',
    '{"x": {"0": 1.5, "1": -0.25, "2": 300}}',
    '1.5\n-0.25\n300',
    '# made by a solver\n\n1.500000000000000000e+00\n-2.500000000000000000e-01\n3.000000000000000000e+02\n',
    '1.5 -0.25 300',
    '1.5,-0.25,300,\n',
    '1.5, -0.25, 300',
    '1.5\t-0.25\t300',
    '1.5D0\n−0.25\n3d2',
    '[  1.5   -0.25\n 300.  ]',
    '[[  1.5 ]\n [ -0.25]\n [300.  ]]',
    'array([  1.5 ,  -0.25, 300.  ], dtype=float32)',
    '[np.float64(1.5), np.float64(-0.25), np.float64(300.0)]',
    'x = [1.5; -0.25; 300];',
    '(1.5, -0.25, 300)',
    'c(1.5, -0.25, 300)',
    '[1]   1.50  -0.25\n[3] 300.00',
    'x =\n\n   1.0e+02 *\n\n    0.0150\n   -0.0025\n    3.0000\n',
    'x =\n\n  Columns 1 through 2\n\n 1.5 -0.25\n\n  Column 3\n\n 300',
    '3-element Vector{Float64}:\n   1.5\n  -0.25\n 300.0',
    '0      1.50\n1     -0.25\n2    300.00\nName: x, dtype: float64',
    'x\n1.5\n-0.25\n300',
    ',0\n0,1.5\n1,-0.25\n2,300.0',
    '0\n1.5\n-0.25\n300.0',
    ',x\n0,1.5\n1,-0.25\n2,300',
    ',x\n2,300\n0,1.5\n1,-0.25',
    ',0,1,2\n0,1.5,-0.25,300',
    '0,1,2\n1.5,-0.25,300',
    'a,b,c\n1.5,-0.25,300',
    '"","x"\n"1",1.5\n"2",-0.25\n"3",300',
    '"x"\n"1" 1.5\n"2" -0.25\n"3" 300',
    '"","V1","V2","V3"\n"1",1.5,-0.25,300',
    'Run of 3 May,\n,\ni,x\n1,1.5\n2,-0.25\n3,300\n,\n',
    'i,x,u\n1,1.5,0\n2,-0.25,7\n3,300,0',
    '"";"x"\n"1";1,5\n"2";-0,25\n"3";300',
    'x,\n1.5,0\n-0.25,1\n300,2',
    '"x";""\n1,5;1\n-0,25;2\n300;3',
    '\tx\n1\t1,5\n2\t-0,25\n3\t300',
    'sep=;\n1,5;-0,25;300',
    '1,5\n-0,25\n300',
    '1,5\t-0,25\t300',
    '"1,5","-0,25","300"',
    '150%\n-25%\n30000%',
    'x1 1.5\nx3 300\nx2 -0.25',
    '       [,1]\n[1,]   1.50\n[2,]  -0.25\n[3,] 300.00',
    'Unnamed: 0,0\n0,1.5\n1,-0.25\n2,300.0',
    '1.5,\n-0.25,\n300',
  ])('%j', (text) => expect(parseVector(text, plain).x).toEqual(X));

  it.each([
    'C 300\nA 1.5\nB 2 -0.25',
    '# Objective value = 3\nC\t300\nA\t1.5\nB 2\t-0.25',
    'C\t\t300\nA\t\t1.5\nB 2\t-0.25',
    'C 300\nA 1,5\nB 2 -0,25',
    'C = 300\nA = 1.5\nB 2 = -0.25',
    'name,value\nC,300\nA,1.5\n"B 2",-0.25',
    ',name,value\n0,C,300\n1,A,1.5\n2,B 2,-0.25',
    'C;300\nA;1,5\nB 2;-0,25',
    'C,A,B 2\n300,1.5,-0.25',
    '{"C": 300, "A": 1.5, "B 2": -0.25}',
    '{"x": [300, 1.5, -0.25], "columnNames": ["C", "A", "B 2"]}',
    '[["C", 300], ["A", 1.5], ["B 2", -0.25]]',
    '[{"name": "C", "value": 300}, {"value": 1.5, "name": "A"}, {"name": "B 2", "value": -0.25}]',
    'c,a,b 2\n300,1.5,-0.25',
    'c,300\na,1.5\nb 2,-0.25',
    '=obj= 7\nC 300\nA 1.5\nB 2 -0.25',
    'Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 7\n# Columns 3\nC 300\nA 1.5\nB 2 -0.25\n' +
      '# Rows 1\nR 2\n\n# Dual solution values\nFeasible\n# Columns 3\nC 0\nA 0\nB 2 1\n',
    ',x\n0,1.5\n1,-0.25\n2,300',
  ])('with the names of a QPS file: %j', (text) =>
    expect(parseVector(text, named)).toMatchObject({ x: X, warnings: [] }),
  );

  it('takes numbers for names where the columns are called so', () => {
    expect(parseVector('1 -0.25\n2 300\n3 1.5', { n: 3, columnNames: ['3', '1', '2'] }).x).toEqual(X);
  });

  it('matches a name whose accent was saved apart', () => {
    expect(parseVector('b,2\ne\u0301,1', { n: 2, columnNames: ['\u00e9', 'b'] }).x).toEqual([1, 2]);
  });

  it('takes a line for a value, not a comment, where a column has that name', () => {
    expect(parseVector('# note\nb 2\n#1 1', { n: 2, columnNames: ['#1', 'b'] }).x).toEqual([1, 2]);
  });

  it('warns of headings that are not the names of the problem', () => {
    expect(parseVector('p,q,r\n1.5,-0.25,300', named)).toMatchObject({
      x: X,
      warnings: [expect.stringMatching(/order/)],
    });
  });

  it('warns of what looks like an index without its values', () => {
    expect(parseVector('1\n2\n3\n4', { n: 4 }).warnings).toEqual([expect.stringMatching(/index/)]);
  });

  it('warns where it has to trust the order of the file', () => {
    expect(parseVector('oil,1.5\ngas,-0.25\ncoal,300', plain)).toMatchObject({
      x: X,
      warnings: [expect.stringMatching(/order/)],
    });
  });
});

it.each([
  ['1,5', 2, [1, 5]],
  ['0,5 1,5', 2, [0.5, 1.5]],
  [',x\n0,5\n1,7', 2, [5, 7]],
  ['x\n0,5\n1,7', 2, [0.5, 1.7]],
  ['0,5\n0,7', 2, [0.5, 0.7]],
  ['0\n1\n2', 3, [0, 1, 2]],
  ['0\n1.5\n0', 3, [0, 1.5, 0]],
  ['x\n0\n1.5\n2.0', 3, [0, 1.5, 2]],
  ['1,234;2,5', 2, [1.234, 2.5]],
  ['1.234,5;2,5', 2, [1234.5, 2.5]],
  ['"1,234.5"\n2.5', 2, [1234.5, 2.5]],
  ['2.5', 1, [2.5]],
  [',0\n0,2.5', 1, [2.5]],
  ['nan\n-inf', 2, [NaN, -Infinity]],
])('reads %j with n = %d', (text, n, x) => expect(parseVector(text, { n }).x).toEqual(x));

it('gives back the very doubles, in every table form', () => {
  const forms = [
    (x) => x.join('\n').replace(/^0$/m, '0.0'),
    (x) => x.join(','),
    (x) => `[${x.join(' ')}]`,
    (x) => `,x\n${x.map((value, i) => `${i},${value}`).join('\n')}`,
    (x) => `"";"x"\n${x.map((value, i) => `"${i + 1}";${String(value).replace('.', ',')}`).join('\n')}`,
  ];
  const entry = fc.oneof(
    fc.integer({ min: 0, max: 3 }),
    fc.double({ noNaN: true }).map((value) => value + 0),
  );
  const property = fc.property(fc.array(entry, { minLength: 1, maxLength: 5 }), (x) => {
    for (const form of forms) expect(parseVector(form(x), { n: x.length }).x).toEqual(x);
  });
  fc.assert(property, { seed: 2, numRuns: 1000 });
});

it.each([
  ['1\n2', plain, 'invalid-iterate', /2 values, but the problem has 3/],
  ['1,2,3,4', plain, 'invalid-iterate', /4 values/],
  ['0\n1\n2\n3', plain, 'invalid-iterate', /4 values.*heading that pandas writes/],
  ['[1, 2]', plain, 'invalid-iterate', /2 values/],
  ['', plain, 'invalid-iterate', /0 values/],
  [',x\n0,1.5', { n: 2 }, 'invalid-iterate', /1 value/],
  [',x\n0,1.5\n1,2.5', { n: 4 }, 'invalid-iterate', /2 values/],
  ['A 1\nC 2', named, 'invalid-iterate', /"B 2" is missing/],
  ['A,1\nD,2\nC,3', named, 'parse-error', /^Line 2: "D" is not a column/],
  ['A,1\nA,2\nC,3', named, 'parse-error', /^Line 2: "A" is given twice/],
  ['1\nabc\n3', plain, 'parse-error', /^Line 2: "abc" is not a number/],
  ['NA\n1\n2\n3', plain, 'parse-error', /^Line 1: "NA"/],
  ['1\n#N/A\n2\n3', plain, 'parse-error', /^Line 2: "#N\/A"/],
  [',x\n0,\n1,\n2,', plain, 'parse-error', /^Line 2: there is no value under "x"/],
  [',x\n0,\n1,2.5\n2,3.5', plain, 'parse-error', /^Line 2: a value is missing/],
  ['#DIV/0!,2,3', plain, 'parse-error', /"#DIV\/0!" is not a number/],
  ['""\n0\n1\n2', plain, 'parse-error', /only count the rows/],
  ['Unnamed: 0\n0\n1\n2', plain, 'parse-error', /only count the rows/],
  ['0\n1.5\n2.0', plain, 'parse-error', /^Line 1: the 0 may be x\[0\], or the heading/],
  ['0\n1.5\n""\n2.0', plain, 'parse-error', /^Line 3: a value is missing/],
  ['0,1,2\n1.5,2.0', plain, 'invalid-iterate', /2 values/],
  ['index,x\n0,1.5', { n: 2 }, 'invalid-iterate', /1 value/],
  ['A 0.5\nB 2 2.5', { n: 2 }, 'parse-error', /line 1 ends in a number too/],
  ['0,1\n0,7', { n: 2 }, 'parse-error', /two ways/],
  ['1,,2,3', plain, 'parse-error', /missing/],
  ['[1,,2,3]', plain, 'parse-error', /missing/],
  ['[1, null, 3]', plain, 'parse-error', /x\[1\] must be a number/],
  ['[1. 2. 3.', plain, 'parse-error', /cut short/],
  ['[1. ... 3.]', plain, 'parse-error', /savetxt/],
  ['[[1. 2.]\n [3. 4.]]', { n: 4 }, 'parse-error', /matrix/],
  ['1 2 3\n4 5 6', plain, 'parse-error', /2 × 3 table/],
  ['5 1\n6 2\n7 3', plain, 'parse-error', /not clear which/],
  ['0,5\n1,7', { n: 2 }, 'parse-error', /two ways/],
  ['"1,234"\n"5"', { n: 2 }, 'parse-error', /decimals or thousands/],
  ['1.234;2,5', { n: 2 }, 'parse-error', /differ in their marks/],
  ['{"error": {"code": "parse-error"}}', plain, 'parse-error', /failed run/],
  ['{"a": 1, "b": 2, "c": 3}', plain, 'parse-error', /no names/],
  ['1,250\n2,000\n3,500', plain, 'parse-error', /decimals or thousands/],
  ['{"u": [1, 2, 3]}', plain, 'parse-error', /multipliers/],
  ['{"x": [1, 2, 3], "columnNames": ["A", "D", "C"]}', named, 'parse-error', /"D" is not a column/],
  ['AB,1\naB,2', { n: 2, columnNames: ['ab', 'AB'] }, 'parse-error', /"aB" is not a column/],
  ['name,value\nA,about 1\nB 2,2\nC,3', named, 'parse-error', /^Line 2: "about 1" is not a number/],
  ['name,value\nA,n/a\nB 2,2\nC,3', named, 'parse-error', /^Line 2: "n\/a" is not a number/],
  ['name,value\nA,1\nB 2,2\nC,', named, 'parse-error', /^Line 4: a value is missing/],
  ['1.5\n2.5\n3.5\nTotal 7.5', plain, 'parse-error', /^Line 4: "Total 7.5" has 2 fields/],
  ['A,n/a\nB,2', { n: 2, columnNames: ['A', 'B'] }, 'parse-error', /^Line 1: "n\/a" is not a number/],
  ['1', {}, 'invalid-option', /number of variables/],
])('refuses %j', (text, layout, code, message) => expectRefusal(() => parseVector(text, layout), code, message));

it('tells how much a print with few digits can have lost', () => {
  const x = [Math.PI, Math.E / 1000, 100 * Math.SQRT2];
  for (const printed of [x.map((value) => value.toFixed(4)), x.map((value) => value.toPrecision(7))]) {
    const { rounding } = parseVector(printed.join('\n'), plain);
    const lost = Math.hypot(...x.map((value, j) => value - printed[j]));
    expect(rounding.digits).toBe(7);
    expect(rounding.distance).toBeGreaterThan(lost);
    expect(rounding.distance).toBeLessThan(1e-4);
  }
  expect(parseVector(x.join('\n'), plain).rounding).toBeUndefined();
  expect(parseVector('200 50 0', plain).rounding).toBeUndefined();
  expect(parseVector('1.23457e6 50 0', plain).rounding.digits).toBe(6);
});
