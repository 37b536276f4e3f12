// Problems in .npz archives, and vectors in those or in .npy files.
import { QpError } from '../../error.js';
import { quote } from '../text.js';
import { isNpy, type NumpyValue, readNpy } from './npy.js';
import { isZip, listMembers, type Member, unpackMember } from './zip.js';

const fault = (reason: string): QpError => new QpError('parse-error', reason);

/** The arrays by their keys. Undefined if the file is no zip archive, or one of something else. */
function arraysOf(bytes: Uint8Array): Map<string, Member> | undefined {
  // A spreadsheet is known by its first member, so that it gets its own message whatever state it is in.
  if (!isZip(bytes) || !new TextDecoder().decode(bytes.subarray(30, 1000)).includes('.npy')) return undefined;
  const arrays = new Map<string, Member>();
  for (const member of listMembers(bytes)) {
    // An archive that was unpacked and packed again has gained a folder, and on a Mac some hidden files.
    const name = member.name.split(/[/\\]/).at(-1)!;
    if (name === '' || name[0] === '.') continue;
    if (!name.endsWith('.npy')) throw fault(`The archive holds ${quote(name)}, which is not a NumPy array`);
    if (arrays.has(name.slice(0, -4))) throw fault(`The archive holds ${quote(name)} twice`);
    arrays.set(name.slice(0, -4), member);
  }
  return arrays;
}

/** An array such as P_data or P.data is a field of the sparse matrix P, and H_diagonal is all of H. */
const FIELD =
  /^(.+)[_.](format|shape|data|indices|indptr|row|col|coords|rows|cols|colPtr|rowPtr|rowIdx|colIdx|values|diagonal)$/;

/** The keys of an .npz archive, with the values that JSON would give. None is null. */
export function npzProblemKeys(bytes: Uint8Array): Record<string, unknown> | undefined {
  const arrays = arraysOf(bytes);
  if (!arrays) return undefined;
  if (arrays.has('arr_0')) throw fault('The arrays have no names. Give them as in numpy.savez(file, P=P, q=q)');
  if (arrays.has('format') && arrays.has('data')) {
    throw fault('The file holds one sparse matrix, not a problem. Save its fields as P_data and so on, beside q');
  }
  const used = { values: 0, rows: 0 };
  const keys = new Map<string, NumpyValue | Record<string, NumpyValue>>();
  for (const [name, member] of arrays) {
    const value = readNpy(unpackMember(member), `The array ${quote(name)}`, used);
    const [, matrix, field] = FIELD.exec(name) ?? [];
    if (matrix === undefined) keys.set(name, value);
    else if (arrays.has(matrix)) throw fault(`The archive holds both ${quote(matrix)} and ${quote(name)}`);
    else keys.set(matrix, { ...(keys.get(matrix) as Record<string, NumpyValue>), [field]: value });
  }
  return withPenalties(keys);
}

/** An array such as penalties_0_D is a key of a penalty. */
const OF_TERM = /^penalties[_.](\d+)[_.](.+)$/;

function withPenalties(arrays: Map<string, unknown>): Record<string, unknown> {
  const keys = new Map<string, unknown>();
  const terms = new Map<number, Record<string, unknown>>();
  for (const [name, value] of arrays) {
    const [, index, key] = OF_TERM.exec(name) ?? [];
    if (index === undefined) keys.set(name, value);
    else terms.set(Number(index), { ...terms.get(Number(index)), [key]: value });
  }
  if (terms.size === 0) return Object.fromEntries(keys);
  const penalties = Array.from({ length: terms.size }, (_, i) => terms.get(i));
  const missing = penalties.indexOf(undefined);
  if (missing >= 0) throw fault(`The penalties count from 0, and the archive has no penalties_${missing}_kind`);
  return { ...Object.fromEntries(keys), penalties };
}

/** The array of an .npy file, or the one called x or the only one of an .npz archive. Undefined for other files. */
export function numpyVector(bytes: Uint8Array): number[] | undefined {
  if (isNpy(bytes)) return asVector(readNpy(bytes, 'The array'));
  const arrays = arraysOf(bytes);
  if (!arrays) return undefined;
  const key = arrays.size === 1 ? [...arrays.keys()][0] : 'x';
  const member = arrays.get(key);
  if (!member || /^([uywz]|z_box)$/.test(key)) throw fault('The archive must hold the vector under the key "x"');
  return asVector(readNpy(unpackMember(member), `The array ${quote(key)}`));
}

function asVector(value: NumpyValue): number[] {
  if (value === null) throw fault('The file holds None, not a vector. Did the solver fail?');
  if (typeof value === 'string') throw fault('The array must hold real numbers, but holds text');
  if (typeof value === 'number') return [value];
  if (!Array.isArray(value[0])) return value as number[];
  const rows = value as number[][];
  if (rows.length === 1) return rows[0];
  if (rows[0].length === 1) return rows.map(([entry]) => entry);
  throw fault(`x must be one row or one column, but the array is ${rows.length} × ${rows[0].length}`);
}
