#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { createRequire } from 'node:module';
import { QpError } from '../index.js';
import { EXIT, type Subcommand } from './arguments.js';
import { checkCommand } from './check.js';
import { badOption, memoryFault } from './faults.js';
import { reportCommand } from './report.js';
import { solveCommand } from './solve.js';
import { complain, output, printJson, writeError } from './terminal.js';
import { watchCommand } from './watch.js';

const COMMANDS: Subcommand[] = [solveCommand, checkCommand, watchCommand, reportCommand];

const FOOT = `
A problem FILE is JSON, QPS/MPS, LP or .npz. Any input may be gzipped, and - is
standard input.

Exit status: 0 target met (or none asked), 1 not met, 2 bad input, 4 met only
for a nearby problem, whose data differ from yours in their last digits.`;

const { version } = createRequire(import.meta.url)('../../package.json') as { version: string };
const program = new Command('qpbound')
  .description('qpbound proves how far x is from the optimum x* of a quadratic program.')
  .version(version)
  .enablePositionalOptions()
  .addHelpText('afterAll', FOOT)
  .exitOverride()
  .configureOutput({ writeOut: output, writeErr: writeError, outputError() {} });

for (const subcommand of COMMANDS) {
  const command = program.command(subcommand.name).arguments(subcommand.operands).description(subcommand.purpose);
  for (const flag of subcommand.flags) command.addOption(flag);
  command.action(async (operands: string | string[], flags: object) => {
    process.exitCode = await subcommand.run(operands, flags);
  });
}

function fail(error: unknown, asJson: boolean): number {
  if (error instanceof CommanderError) {
    // The help and the version end in this way too.
    if (error.exitCode === 0) return EXIT.met;
    const message = error.code === 'commander.help' ? 'No command is given' : error.message.replace(/^error: /, '');
    const advice = error.code === 'commander.unknownOption' ? '\nAdd --help to list the options.' : '';
    return fail(badOption(message + advice), asJson);
  }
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

await program.parseAsync().catch((error) => {
  process.exitCode = fail(memoryFault(error), process.argv.includes('--json') || process.argv[2] === 'watch');
});
