// Each loop of docs/recipes.md as it is printed there, beside the same loop told in advance when to stop.
import * as qpbound from 'qpbound';
import { median, ms, vector } from './measure.js';
import { RECIPES } from './printed.js';

/** The clock runs from the first call into the library, so set-up counts and making the data does not. */
function timeWith(recipe, library) {
  let start;
  const clocked = (name) => {
    return (...args) => {
      start ??= performance.now();
      return library[name](...args);
    };
  };
  recipe(clocked('createCriterion'), clocked('prepare'), { log() {} });
  return performance.now() - start;
}

function timePair(recipe) {
  const lastChecks = [];
  function recording(problem, options) {
    const criterion = qpbound.createCriterion(problem, options);
    const place = lastChecks.length;
    return { check: (iterate) => (lastChecks[place] = criterion.check(iterate)) };
  }
  const wrapped = timeWith(recipe, { createCriterion: recording, prepare: qpbound.prepare });

  const [endings, running] = [lastChecks.values(), { status: 'running' }];
  function replaying() {
    const { iteration } = endings.next().value;
    let count = 0;
    return { check: () => (++count < iteration ? running : { status: 'converged', done: true }) };
  }
  const bare = timeWith(recipe, { createCriterion: replaying, prepare: () => ({ with() {} }) });
  return { wrapped, bare, lastChecks };
}

for (const [title, code] of RECIPES) {
  if (!code?.includes('createCriterion')) continue;
  const recipe = new Function('createCriterion', 'prepare', 'console', code);
  // The machine's speed drifts, so each ratio is of two neighbouring runs. The first two pairs warm up.
  const pairs = vector(9, () => timePair(recipe)).slice(2);
  const middle = (read) => median(pairs.map(read));
  const { lastChecks } = pairs.at(-1);
  const steps = lastChecks.reduce((sum, { iteration }) => sum + iteration, 0);
  const arrived = lastChecks.filter(({ status }) => status === 'converged' || status === 'nearby');
  const statuses = [...new Set(lastChecks.map(({ status }) => status))].join(', ');
  console.log(
    `       ${title}, with the criterion / bare: ${middle(({ wrapped, bare }) => wrapped / bare).toFixed(2)}; ` +
      `${ms(middle(({ wrapped }) => wrapped))} beside ${ms(middle(({ bare }) => bare))} for ${steps} steps; ` +
      `${arrived.length} of ${lastChecks.length} met the target (${statuses})`,
  );
  if (arrived.length === 0) process.exitCode = 1;
}
