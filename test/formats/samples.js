// Small files for the tests and the fuzzer.
import { zipSync } from 'fflate';

export const LP = `\\Problem name: blend
Minimize
 cost: - 3 a + .5 b - c + 7
   + [ 2 a^2 + 2 a * b
   + 4 b ^2 + c^2 ] / 2
Subject To
 total: a + b + c = 2
 cap: 2 a - b <= 4
 -1 <= b + 1.5e1 c <= 30 \\ a range
Bounds
 0 <= a <= 5
 b free
 c >= -2
End
`;

/** An .npy file. `data` is its bytes, or numbers for the default type. */
export function npy(data, shape = [data.length], descr = '<f8', { fortran = false, version = 1 } = {}) {
  const dict = `{'descr': '${descr}', 'fortran_order': ${fortran ? 'True' : 'False'}, 'shape': (${shape.map((size) => `${size},`).join(' ')}), }\n`;
  const length = Buffer.alloc(version === 1 ? 2 : 4);
  length.writeUInt16LE(dict.length);
  const body = Array.isArray(data) ? Buffer.from(Float64Array.from(data).buffer) : data;
  return Buffer.concat([Buffer.from('\x93NUMPY', 'latin1'), Buffer.of(version, 0), length, Buffer.from(dict), body]);
}

export function npz(arrays, level = 6) {
  const members = Object.entries(arrays).map(([key, bytes]) => [`${key}.npy`, bytes]);
  return Buffer.from(zipSync(Object.fromEntries(members), { level, mtime: '2020-01-02' }));
}

/** Each gives a = 1.5, b = 0 and c = −0.25. Those marked `true` have indices, or else all values in order. */
export const SOLUTIONS = {
  SCIP: [
    false,
    `solution status: optimal solution found
objective value:                                  -2.5
c                                                -0.25 \t(obj:-1)
a                                                  1.5 \t(obj:-3)
quadobjvar                                           2 \t(obj:1)
`,
  ],
  MIPLIB: [false, '# A remark\n=obj= -2.5\na 1.5\nc -0.25\n'],
  CBC: [
    true,
    `Optimal - objective value -2.50000000
      0 a                    1.5                       0
      2 c                  -0.25           8.3367151e-08
`,
  ],
  'CBC with its rows': [
    true,
    `Stopped on iterations - objective value -2.50000000
**       0 total                  1.25                      -2
      1 cap                      3                       0
      0 a                    1.5                       0
      1 b                      0                       5
**       2 c                  -0.25                       0
`,
  ],
  CPLEX: [
    true,
    `<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header problemName="blend.lp" objectiveValue="-2.5" writeLevel="1"/>
 <linearConstraints>
  <constraint name="total" index="0" slack="0" dual="-2"/>
 </linearConstraints>
 <variables>
  <variable name="&#97;" index="0" value="1.5" reducedCost="0"/>
  <!-- <variable name="b" index="1" value="9"/> -->
  <variable value='-0.25' index='2'
            name='c'/>
  <variable name="b" index="1" status="LL" value="0" reducedCost="5"/>
 </variables>
</CPLEXSolution>
`,
  ],
  "CPLEX's console": [
    false,
    `CPLEX> display solution variables -
Variable Name           Solution Value
a                             1.500000
c                            -0.250000
All other variables in the range 1-3 are 0.
`,
  ],
  DOcplex: [
    true,
    `{"CPLEXSolution": {"version": "1.0", "variables": [
{"index": "0", "name": "a", "value": "1.5"}, {"index": "2", "name": "c", "value": "-0.25"}]}}\n`,
  ],
  Gurobi: [true, '# Solution for model blend\n# Objective value = -2.5\na 1.5\nb 0\nc -2.5e-01\n'],
  "Gurobi's JSON": [
    false,
    '{"SolutionInfo": {"Status": 2}, "Vars": [{"VarName": "a", "X": 1.5}, {"VarName": "c", "X": "-0.25"}]}\n',
  ],
  'HiGHS raw': [
    true,
    `Model status
Optimal

# Primal solution values
Feasible
Objective -2.5
# Columns 3
a 1.5
b 0
c -0.25
# Rows 1
total 1.25

# Dual solution values
Feasible
# Columns 3
a 0
b 5
c 0
`,
  ],
  'HiGHS sparse': [
    true,
    'Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective -2.5\n# Columns -2\na 1.5 0\nc -0.25 2\n',
  ],
  'HiGHS pretty': [
    true,
    `Columns
    Index Status        Lower        Upper       Primal         Dual  Name
        0     BS            0            5          1.5            0  a
        1                -inf          inf            0            5  b
        2     NB           -2          inf        -0.25               c
Rows
    Index Status        Lower        Upper       Primal         Dual  Name
        0     FX            2            2         1.25           -2  total

Model status: Optimal
`,
  ],
  'HiGHS old raw': [
    true,
    `3 1 : Number of columns and rows for primal or dual solution or basis
T Primal solution
T Dual solution
F Basis
Columns
1.5 0
0 5
-0.25 0
Rows
1.25 -2
`,
  ],
  'GLPK raw': [
    true,
    'c Rows:       1\nc\ns bas 1 3 f f -2.5\ni 1 s 1.25 -2\nj 1 b 1.5 0\nj 2 l 0 5\nj 3 b -0.25 0\ne o f\n',
  ],
  'GLPK raw without a basis': [true, 's ipt 1 3 o -2.5\ni 1 1.25 -2\nj 1 1.5 0\nj 2 0 5\nj 3 -0.25 0\ne o f\n'],
  'GLPK pretty': [
    true,
    `Status:     OPTIMAL

   No.   Row name   St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 total        NS          1.25             2             =            -2

   No. Column name  St   Activity     Lower bound   Upper bound    Marginal
------ ------------ -- ------------- ------------- ------------- -------------
     1 a            B            1.5             0             5
     2 b
                    NF             0                                     < eps
     3 c                       -0.25            -2

End of output
`,
  ],
};

/** Each has the minimiser x = 1, y = 2, apart from what its writer added or renamed. */
export const EXPORTED_LPS = {
  Gurobi: `\\ LP format - for model browsing. Use MPS format to capture full model detail.
Minimize
  - 2 x - 4 y + 7 Constant + [ 2 x ^2 + 2 y ^2 ] / 2
Subject To
 band: x + y + Rgband = 8
Bounds
 Rgband <= 7
 Constant = 1
End
`,
  GLPK: `\\* Problem: band *\\
Minimize
 cost: + 2 x + y
\\* constant term = -1.5 *\\
Subject To
 low: + x + y - ~r_2 = 3
 band: + x - y - ~r_3 = -4
Bounds
 x >= 1
 0 <= ~r_2 <= 2
 0 <= ~r_3 <= 9
End
`,
  CPLEX: `\\ENCODING=ISO-8859-1
\\Problem name: band
Minimize
 obj: - 2 x - 4 y + [ 2 x ^2 + 2 y ^2 ] / 2
Subject To
 c1: x + y - Rgc1 = 1
Bounds
 0 <= Rgc1 <= 5
End
`,
  Pyomo: `min
obj: +7 ONE_VAR_CONSTANT -2 x -4 y + [ +2 x ^ 2 +2 y ^ 2 ] / 2
s.t.
c_e_ONE_VAR_CONSTANT: ONE_VAR_CONSTANT = 1.0
end
`,
  PuLP: 'Minimize\nOBJ: __dummy\nSubject To\n_C1: x = 1\n_C2: y = 2\nBounds\n __dummy = 0\nEnd\n',
  linopy: 'min\nobj: -2 x(a-b)#0 -4 y(-1)#1 + [ +2 x(a-b)#0 * x(a-b)#0 +2 y(-1)#1 ^ 2 ] / 2\nend\n',
};

const market = (banner, ...lines) => `%%MatrixMarket ${banner}\n% A remark\n${lines.join('\n')}\n`;

// prettier-ignore
export const MATRIX_MARKET = [
  [market('matrix array real general', '2 3', 1, 2, 0, '4E0', '-.5', 6), [[1, 0, -0.5], [2, 4, 6]]],
  [market('matrix array integer symmetric', '3 3', 1, 2, 3, 4, 5, 6), [[1, 2, 3], [2, 4, 5], [3, 5, 6]]],
  [market('matrix array real skew-symmetric', '3 3', 1, 2, 3), [[0, -1, -2], [1, 0, -3], [2, 3, 0]]],
  [market('matrix coordinate real general', '2 3 3', '2 3 1.5', '1 1 -2', '2 3 1'), [[-2, 0, 0], [0, 0, 2.5]]],
  [market('matrix coordinate real symmetric', '2 2 2', '1 1 4', '2 1 -1'), [[4, -1], [-1, 0]]],
  [market('MATRIX Coordinate Real Symmetric', '2 2 2', '1 2 -1', '2 2 4'), [[0, -1], [-1, 4]]],
  [market('matrix coordinate pattern general', '2 2 1', '1 2'), [[0, 1], [0, 0]]],
  [market('matrix coordinate real general', '1 2 0'), [[0, 0]]],
];
