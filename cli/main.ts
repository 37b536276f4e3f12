#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { QpError } from '../index.js';
import { Arguments, badOption, type Command, EXIT } from './arguments.js';
import { checkCommand } from './check.js';
import { memoryFault } from './faults.js';
import { helpFor, overview } from './help.js';
import { reportCommand } from './report.js';
import { solveCommand } from './solve.js';
import { complain, print, printJson } from './terminal.js';
import { watchCommand } from './watch.js';

const COMMANDS = new Map<string, Command>([
  ['solve', solveCommand],
  ['check', checkCommand],
  ['watch', watchCommand],
  ['report', reportCommand],
]);

async function main(words: string[]): Promise<number> {
  const [name, ...rest] = words;
  if (words.includes('--version') || name === '-v' || name === '-V') {
    const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
    print([(JSON.parse(manifest) as { version: string }).version]);
    return EXIT.met;
  }
  if (name === 'help' || words.includes('--help') || words.includes('-h')) {
    const about = COMMANDS.get(name) ?? COMMANDS.get(rest[0]);
    print(about ? helpFor(about) : overview(COMMANDS.values()));
    return EXIT.met;
  }
  const command = COMMANDS.get(name);
  if (command) return command.run(new Arguments(command, rest));
  if (words.length === 0) throw badOption(['No command is given.', '', ...overview(COMMANDS.values())].join('\n'));
  throw badOption(`Unknown command "${name}". Begin with ${[...COMMANDS.keys()].join(', ')} or --help.`);
}

function fail(error: unknown, asJson: boolean): number {
  const isExpected = error instanceof QpError;
  const code = isExpected ? error.code : 'internal-error';
  const message = isExpected ? error.message : `Internal error, please report it: ${String(error)}`;
  complain(!isExpected && process.env.QPBOUND_DEBUG && error instanceof Error ? String(error.stack) : message);
  try {
    if (asJson) printJson({ error: { code, message } });
  } catch {
    // Standard output is what failed, and standard error has said so.
  }
  return isExpected ? EXIT.badInput : EXIT.internal;
}

const words = process.argv.slice(2);
process.exitCode = await main(words).catch((error) =>
  fail(memoryFault(error), words.includes('--json') || words[0] === 'watch'),
);
