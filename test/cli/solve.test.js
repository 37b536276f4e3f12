import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { parseTrace } from '../../index.js';
import { distance, expectBadInput, OPTIMUM, workspace } from './support.js';

it('prints a summary, with x under the names of the file', () => {
  const { status, stdout, stderr } = workspace().run('solve plan.qps');
  expect(stdout).toMatch(/PLAN, 2 variables\nstatus +converged[^]*guarantee +proved/);
  const x = ['WHEAT', 'BARLEY'].map((name) => Number(new RegExp(`^${name} +(.*)`, 'm').exec(stdout)[1]));
  expect(distance(x, OPTIMUM.plan)).toBeLessThanOrEqual(Number(/x\*‖ ≤ (.*)/.exec(stdout)[1]));
  expect([status, stderr]).toEqual([0, '']);
});

it.each([
  ['barrier', 't.jsonl'],
  ['projected-gradient', 't.csv'],
])('solves by %s, and writes %s', (method, name) => {
  const { run, read } = workspace();
  const { status, stdout } = run(`solve plan.qps --eps 1e-5 --method ${method} --no-shortcut --trace ${name} --json`);
  const result = JSON.parse(stdout);
  expect(result).toMatchObject({ status: 'converged', guarantee: 'proved', columnNames: ['WHEAT', 'BARLEY'] });
  expect(distance(result.x, OPTIMUM.plan)).toBeLessThanOrEqual(result.bound);
  expect(result.bound).toBeLessThanOrEqual(1e-5);
  const { header, trace } = parseTrace(read(name));
  expect(header.options).toMatchObject({ epsilon: 1e-5, method });
  expect(trace.at(-1)).toMatchObject({ iteration: result.iterations, bound: result.bound, done: true });
  expect(status).toBe(0);
});

it('reads gzipped UTF-16 with CRLF from standard input', () => {
  const { run, read } = workspace();
  const input = gzipSync(Buffer.from(`\ufeff${read('plan.qps').replaceAll('\n', '\r\n')}`, 'utf16le'));
  expect(distance(JSON.parse(run('solve - --json', { input }).stdout).x, OPTIMUM.plan)).toBeLessThanOrEqual(1e-6);
});

it('exits with 1 where the target is not met', () => {
  const { status, stdout } = workspace().run('solve box.json --max-iterations 1 --no-shortcut --json');
  expect([status, JSON.parse(stdout).status]).toEqual([1, 'max-iterations']);
});

it('gives an infeasible problem a cause, and null for its bound', () => {
  const input = '{"H": [[1]], "v": [0], "C": [[1]], "cUpper": [-1]}';
  const { status, stdout } = workspace().run('solve - --json', { input });
  expect(JSON.parse(stdout)).toMatchObject({ status: 'infeasible', message: expect.any(String), bound: null });
  expect(status).toBe(1);
});

const oneVariable = (sense, rest) => `OBJSENSE ${sense}\nROWS\n N o\nCOLUMNS\n x o 4\n${rest}ENDATA\n`;

it('gives a maximum in the sign of the file', () => {
  const { stdout } = workspace().run('solve - --json', { input: oneVariable('MAX', 'QUADOBJ\n x x -2\n') });
  expect(JSON.parse(stdout)).toMatchObject({ maximize: true, objective: expect.closeTo(4) });
});

it('says what in the file keeps it from being convex', () => {
  const { run } = workspace({ 'p.qps': oneVariable('MAX', 'QUADOBJ\n x x 2\n') });
  expectBadInput(run('solve p.qps'), /p\.qps: .*must be concave.*direction in "x"/);
});

it('shows the warnings of the reader, and puts them in the JSON', () => {
  const input = oneVariable('MIN', 'BOUNDS\n UP b x -1\nQUADOBJ\n x x 2\n');
  const { stdout, stderr } = workspace().run('solve - --json', { input });
  expect(stderr).toMatch(/warning: standard input: Line 7: .*negative upper bound/);
  expect(JSON.parse(stdout).warnings).toHaveLength(1);
});

it('keeps control characters in a name from the terminal', () => {
  const input = JSON.stringify({ name: 'a\x1b[2J\n\u202estatus', H: [[1]], v: [1] });
  expect(workspace().run('solve -', { input }).stdout).toMatch(/^problem +a\?\[2J\?\?status, 1 variable\n/);
});

it('names the rows and columns of a QPS file that contradict each other', () => {
  const input =
    'ROWS\n N o\n G need\nCOLUMNS\n steel need 1\nRHS\n r need 5\nBOUNDS\n UP b steel 2\nQUADOBJ\n steel steel 1\nENDATA\n';
  expect(workspace().run('solve -', { input }).stdout).toMatch(/cause +row "need"/);
});

it('gives each row of a trace a bound, though the shortcut is on', () => {
  const { run, read } = workspace();
  run('solve plan.qps --trace t.jsonl');
  const { trace } = parseTrace(read('t.jsonl'));
  expect(trace.length).toBeGreaterThan(1);
  expect(trace.filter(({ bound }) => bound === Infinity)).toEqual([]);
});
