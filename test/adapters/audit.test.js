import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { highs } from '../../adapters/highs.js';
import { quadprog } from '../../adapters/quadprog.js';
import { scs } from '../../adapters/scs.js';
import { parseProblem, runAsync } from '../../index.js';
import { corpusEntry, describeCorpus } from '../support/corpus.js';

const example = fileURLToPath(new URL('../../examples/audit.js', import.meta.url));
const audit = (...files) => spawnSync(process.execPath, [example, ...files], { encoding: 'utf8' });

function rowOf(solver, { stdout }) {
  const [, claim, , , share] = stdout
    .match(new RegExp(`^ *${solver} .*`, 'm'))[0]
    .trim()
    .split(/ +/);
  return { claim, percent: parseFloat(share) };
}

describe('examples/audit.js', () => {
  it('shows, on its own problem, that "solved" can be far off', () => {
    const output = audit();
    expect(output.status).toBe(0);
    expect(rowOf('scs', output).claim).toBe('SOLVED');
    expect(rowOf('scs', output).percent).toBeGreaterThan(0.5);
    expect(rowOf('quadprog', output).percent).toBeLessThan(1e-6);
  });

  it('names a file that it cannot read', () => {
    expect(audit('absent.qps')).toMatchObject({ status: 2, stderr: expect.stringMatching(/^absent\.qps: .*\n$/) });
  });
});

describeCorpus('external solvers on the problem collection', () => {
  describe.each(['HS35', 'HS118', 'HS268', 'DUAL1', 'DUALC1', 'LIPMWALK0', 'WHLIPBAL0'])('%s', (name) => {
    it.each(Object.entries({ quadprog, highs, scs }))('%s converges without shortcut', async (_, solver) => {
      const { path, scale, trueError } = corpusEntry(name);
      const problem = parseProblem(readFileSync(path));
      const result = await runAsync(problem, solver(problem), { epsilon: 1e-6 * scale, shortcut: false });
      expect(result.status).toBe('converged');
      // The collection's solutions are good to about 1e-20·‖x*‖.
      expect(trueError(result.x)).toBeLessThanOrEqual(result.bound + 1e-20 * scale);
    });
  });

  it(`the audit finds SCS's "solved" on HS268 9% off`, () => {
    expect(rowOf('scs', audit(corpusEntry('HS268').path))).toEqual({ claim: 'SOLVED', percent: expect.closeTo(9, 0) });
  });
});
