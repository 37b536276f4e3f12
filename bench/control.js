// A control loop's proof, beside the solve that it checks.
import { readFileSync } from 'node:fs';
import { certify, parseProblem, prepare } from 'qpbound';
import { corpusEntry } from '../test/support/corpus-files.js';
import { ms, sideBySide, verdict } from './measure.js';
import { PEERS } from './native.js';

const problem = parseProblem(readFileSync(corpusEntry('WHLIPBAL0').path));
const quadprog = PEERS.quadprog(problem);
const x = quadprog.job(quadprog.before());
const prepared = prepare(problem);
const prove = () => {
  const { bound } = certify(prepared.with({ v: problem.v, cUpper: problem.cUpper }), { x });
  if (!(bound < 1e-8)) throw new Error(`The bound is ${bound}`);
};
const [ours, theirs] = sideBySide([prove, quadprog]);
verdict('with and certify / quadprog, on WHLIPBAL0', ours / theirs, { atMost: 2 }, `${ms(ours)} beside ${ms(theirs)}`);
