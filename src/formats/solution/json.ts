// The answers that Gurobi, DOcplex and the npm package highs give as JSON.
import { describe, isRecord } from '../../problem/read-values.js';
import { isArray, toNumber } from '../json-values.js';
import { quote } from '../text.js';
import { unreadable } from '../vector/order.js';
import { checkCount, type Entry, type Listing, noSolution } from './listing.js';

type Json = Record<string, unknown>;

export function jsonListing(json: Json): Listing | undefined {
  if (isRecord(json.SolutionInfo)) return gurobi(json);
  if (isRecord(json.CPLEXSolution)) {
    const { header, variables } = json.CPLEXSolution;
    if (!isArray(variables)) throw noSolution('DOcplex');
    const stated = isRecord(header) ? toNumber(header.objectiveValue) : undefined;
    const objective = typeof stated === 'number' ? stated : undefined;
    return { source: 'DOcplex', entries: entriesOf(variables, 'name', 'value', 'index'), objective, omitsZeros: true };
  }
  if (typeof json.Status !== 'string' || !isRecord(json.Columns)) return undefined;
  const columns = Object.entries(json.Columns).map(([Name, column]): Json => ({ ...(column as Json), Name }));
  if (!columns.some((column) => 'Primal' in column)) throw noSolution('HiGHS', json.Status);
  return { source: 'HiGHS', entries: entriesOf(columns, 'Name', 'Primal', 'Index') };
}

function gurobi({ SolutionInfo, Vars }: Json): Listing {
  if (!isArray(Vars) || (SolutionInfo as Json).SolCount === 0) throw noSolution('Gurobi');
  const entries = entriesOf(Vars, 'VarName', 'X');
  // Gurobi's own names are indices.
  for (const entry of entries) if (/^C\d+$/.test(entry.name ?? '')) entry.index = Number(entry.name!.slice(1));
  // Once variables have tags, those without one are left out whatever their value.
  return { source: 'Gurobi', entries, omitsZeros: !Vars.some((variable) => 'VTag' in (variable as Json)) };
}

function entriesOf(list: unknown[], nameKey: string, valueKey: string, indexKey?: string): Entry[] {
  checkCount(list.length);
  return list.map((variable, k) => {
    if (!isRecord(variable)) throw unreadable(`Variable ${k} must be an object, but is ${describe(variable)}`);
    const name = typeof variable[nameKey] === 'string' ? variable[nameKey] : undefined;
    const [value, index] = [toNumber(variable[valueKey]), indexKey && toNumber(variable[indexKey])];
    if (typeof value !== 'number') {
      throw unreadable(
        `${valueKey} of ${name ? quote(name) : `variable ${k}`} must be a number, but is ${describe(value)}`,
      );
    }
    return { name, value, index: typeof index === 'number' ? index : undefined };
  });
}
