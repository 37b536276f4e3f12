// What the commands say about a problem, in the terms of its file.
import {
  type FullVerdict,
  type Optimum,
  prepare,
  type Prepared,
  type PrepareOptions,
  type ProblemFile,
  QpError,
} from '../index.js';
import { nameOf } from './input.js';
import { counted, type Entry } from './wording.js';

export function problemEntry({ problem, n }: ProblemFile, path: string): Entry {
  return ['problem', `${problem.name || nameOf(path)}, ${counted(n, 'variable')}`];
}

/** The library knows only H, so a refusal is given the file's name and what in the file may have caused it. */
export function prepareFile(file: ProblemFile, path: string, { assume }: PrepareOptions): Prepared {
  try {
    return prepare(file.problem, { assume });
  } catch (error) {
    if (!(error instanceof QpError)) throw error;
    const cause = error.code === 'not-strictly-convex' ? likelyCause(file) : '';
    throw new QpError(error.code, `${nameOf(path)}: ${cause}${inFileTerms(error.message, file)}`);
  }
}

function likelyCause({ maximize }: ProblemFile): string {
  return maximize ? 'The file maximises, so its objective must be concave, and H is the negative of its Q. ' : '';
}

/** For the work after set-up, whose errors may name variables and options too. */
export function speakingOf<Value>(file: ProblemFile, work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof QpError) || error.code === 'invalid-iterate') throw error;
    throw new QpError(error.code, inFileTerms(error.message, file));
  }
}

const FLAGS_OF_OPTIONS: [RegExp, string][] = [
  [/`refine: false`/g, '--no-refine'],
  [/`strict`/g, '--strict'],
  [/`timeLimit`/g, '--time-limit'],
  [/`epsilon`/g, '--eps'],
  [/`?\bassume(?:\.leastEigenvalue|: \{ leastEigenvalue \})`?|`assume`/g, '--assume-eigenvalue'],
];

/** The library names its own options, and only minimises. */
export function inFileTerms(message: string, { maximize }: ProblemFile): string {
  const text = FLAGS_OF_OPTIONS.reduce((so, [option, flag]) => so.replace(option, flag), message);
  return maximize ? text.replace('The objective falls', 'The objective rises') : text;
}

/** With the sign of the file in its message, and in its bounds on the optimal value. */
export function answerInFileTerms<Answer extends FullVerdict & { message?: string }>(
  answer: Answer,
  file: ProblemFile,
): Answer {
  const signed = <Part extends Optimum>(part: Part): Part => {
    const [low, high] = part.objectiveBounds;
    return file.maximize ? { ...part, objectiveBounds: [0 - high, 0 - low] } : part;
  };
  const { message, nearby } = answer;
  return { ...signed(answer), message: message && inFileTerms(message, file), nearby: nearby && signed(nearby) };
}
