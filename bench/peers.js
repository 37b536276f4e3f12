// `solve` to a proved 1e-9, beside the fastest peer whose answer is truly within 1e-8. Names narrow the problems.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseProblem, solve } from 'qpbound';
import { corpusEntry, corpusFiles } from '../test/support/corpus-files.js';
import { geometricMean, ms, sideBySide, timeOnce, verdict } from './measure.js';
import { PEERS } from './native.js';

/** A peer cannot be interrupted, so each is first tried in a process of its own, for this long. */
const SECONDS = 20;

const load = (name) => ({ ...corpusEntry(name), problem: parseProblem(readFileSync(corpusEntry(name).path)) });

async function tryPeer(peer, name) {
  const { problem, trueError, scale } = load(name);
  const task = await PEERS[peer](problem);
  let x;
  const time = task && timeOnce({ ...task, job: (input) => (x = task.job(input)) });
  console.log(JSON.stringify({ time, error: x ? trueError(x) / scale : null }));
}

/** Each peer's cold time and relative error. It has no error if it gave no answer. */
function tryPeers(name) {
  return Object.keys(PEERS).map((peer) => {
    const args = [fileURLToPath(import.meta.url), '--try', peer, name];
    const child = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 1000 * SECONDS });
    return { peer, ...(child.status === 0 && JSON.parse(child.stdout.trim().split('\n').at(-1))) };
  });
}

/** The peers that are right, less those so much slower than the fastest that warming up cannot close the gap. */
function contenders(tried) {
  const right = tried.filter(({ error }) => (error ?? Infinity) <= 1e-8);
  const fastest = Math.min(...right.map(({ time }) => time));
  return right.filter(({ time }) => time <= 2 * fastest + 500).map(({ peer }) => peer);
}

async function compare(name) {
  const { problem, scale } = load(name);
  const ours = () => {
    const { status } = solve(problem, { epsilon: 1e-9 * scale });
    if (status !== 'converged') throw new Error(`${name} ends with "${status}"`);
  };
  const tried = tryPeers(name);
  const peers = contenders(tried);
  const tasks = await Promise.all(peers.map((peer) => PEERS[peer](problem)));
  const [time, ...times] = sideBySide([ours, ...tasks], 2, 3);
  const best = Math.min(...times);
  const beside = peers.length === 0 ? 'no peer is right' : `${peers[times.indexOf(best)]} ${ms(best)}`;
  const ratio = peers.length === 0 ? undefined : time / best;
  console.log(`       ${name.padEnd(10)} ${ms(time).padStart(9)}  ${beside.padEnd(20)} ${ratio?.toFixed(2) ?? ''}`);
  const outcomes = tried.map(({ peer, time: cold, error }) => {
    if (error == null) return `${peer} no answer`;
    const warm = times[peers.indexOf(peer)];
    return `${peer} ${warm === undefined ? `${ms(cold)} cold` : ms(warm)}, error ${error.toExponential(1)}`;
  });
  console.log(`         ${outcomes.join('; ')}`);
  return ratio;
}

const args = process.argv.slice(2);
if (args[0] === '--try') await tryPeer(args[1], args[2]);
else {
  const all = corpusFiles().map((file) => basename(file).replace(/\.\w+$/, ''));
  const names = args.length > 0 ? args : all.filter((name) => corpusEntry(name).solution.x?.length >= 75);
  const ratios = [];
  for (const name of names) ratios.push(await compare(name));
  const found = ratios.filter((ratio) => ratio !== undefined);
  verdict(
    'solve / the fastest right peer',
    geometricMean(found),
    { atMost: 0.6 },
    `geometric mean of ${found.length} problems`,
  );
}
