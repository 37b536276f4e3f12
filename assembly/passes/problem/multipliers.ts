// The hints of an iterate.
import { Doubles } from '../../arrays';
import { intoBox } from '../../constraints';
import { Changed, Optional } from '../../operands';

/** A hint that is not finite becomes 0, and one that goes with no bound goes back into its box. */
export function keepPossible(
  first: i32,
  end: i32,
  z: Changed<Doubles>,
  lower: Doubles,
  upper: Doubles,
  least: Optional<Doubles>,
  most: Optional<Doubles>,
): void {
  for (let k = first; k < end; k++) {
    if (!isFinite(z[k])) z[k] = 0;
    const ofPenalty = intoBox(least, most, k, z[k]);
    if (!isFinite(z[k] > ofPenalty ? lower[k] : upper[k])) z[k] = ofPenalty;
  }
}
