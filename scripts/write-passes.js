// Gives each pass of assembly/passes/ a namesake that takes typed arrays. assembly/operands.ts has the rules.

const SIGNATURE = /(\/\*\*(?:(?!\*\/)[^])*\*\/\n)?export function (\w+)\(([^)]*)\): (\w+)/g;
const NUMBERS = { i32: 'number', f64: 'number', bool: 'boolean' };
const VECTORS = { Doubles: 'Float64Array', Integers: 'Int32Array', Bytes: 'Int8Array | Uint8Array' };
const PARTS = { Precise: ['high', 'low'], Sums: ['high', 'low', 'error'] };

function parameterOf(text) {
  const [name, ...words] = text.match(/\w+/g);
  const type = words.pop();
  const isOptional = words.includes('Optional');
  const inJavaScript = NUMBERS[type] ?? VECTORS[type] ?? (type === 'Columns' ? 'Csc' : type);
  const flags = words.filter((word) => word !== 'Optional').map((word) => word.toUpperCase());
  return { name, type, isOptional, flags, declared: `${name}: ${inJavaScript}${isOptional ? ' | undefined' : ''}` };
}

/** The entries of the table that `runPass` fills: for each, an expression and its flags. */
function operandsOf({ name, type, isOptional, flags }) {
  if (VECTORS[type]) return [[name, [type.toUpperCase(), ...flags]]];
  if (PARTS[type]) return PARTS[type].map((part) => [`${name}${isOptional ? '?' : ''}.${part}`, ['DOUBLES', ...flags]]);
  if (type !== 'Columns') return [];
  const extent = (along) => (flags.includes('WHOLE') ? 'WHOLE' : along);
  return [
    [`${name}.colPtr`, ['INTEGERS', extent('POINTERS')]],
    [`${name}.isFull ? 0 : ${name}.rowIdx`, ['INTEGERS', extent('ENTRIES')]],
    [`${name}.values`, ['DOUBLES', extent('ENTRIES'), ...flags]],
    [`${name}.isFull ? ${name}.rows : 0`, ['INTEGERS']],
  ];
}

function namesakeOf([, comment = '', name, list, result]) {
  const parameters = list
    .split(',')
    .filter((text) => text.trim())
    .map(parameterOf);
  const carried = result === 'void' ? undefined : parameters.at(-1);
  const [operands, numbers] = [[], []];
  const passed = parameters.slice(2).map((parameter) => {
    const place = operands.length;
    operands.push(...operandsOf(parameter));
    if (parameter === carried) return 'carried';
    if (NUMBERS[parameter.type]) return `numbers[${numbers.push(parameter.name) - 1}]`;
    return VECTORS[parameter.type] ? `table[${place}]` : `TABLE + ${4 * place}`;
  });
  const columns = parameters.find(({ type, flags }) => type === 'Columns' && !flags.includes('WHOLE'));
  const modes = operands.map(([, flags]) => flags.map((flag) => `Mode.${flag}`).join(' | '));
  // A closure for each call would cost more than a short pass does.
  return `const passOf_${name}: Pass = {
  modes: [${modes}],
  call: (kernels, first, end, carried) => kernels.${name}(first, end, ${passed}),
};
${comment}export function ${name}(${parameters.map(({ declared }) => declared)}): ${carried ? 'number' : 'void'} {
  const operands = [${operands.map(([expression]) => expression)}];
  ${numbers.map((number, k) => `numbers[${k}] = +${number};`).join(' ')}
  ${carried ? 'return ' : ''}runPass(passOf_${name}, first, end, operands, ${columns?.name}, ${carried?.name ?? 0});
}
`;
}

export const passesFor = (sources) => `import type { Precise } from '../double-double.js';
import type { Sums } from '../sums.js';
import type { Csc } from '../types.js';
import { Mode, numbers, type Pass, table, TABLE } from './operands.js';
import { runPass } from './pass.js';

${sources.flatMap((source) => [...source.matchAll(SIGNATURE)].map(namesakeOf)).join('\n')}`;
