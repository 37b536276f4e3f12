// Claims about the problem with slack variables, as claims about the one with penalties: Q6 in docs/proofs/penalties.md.
import { TINY, up } from '../linalg/rounding.js';
import { largest } from '../linalg/vector.js';
import { type StandardForm, toForm } from '../problem/form.js';
import { fromLifted, liftedModel } from '../problem/lifted.js';
import { toFormMultipliers, toIterate } from '../problem/multipliers.js';
import type { Enclosure } from './enclosure.js';

export const liftedForm = ({ model }: StandardForm): StandardForm => toForm(liftedModel(model));

/** Whether a claim about `other` is one about the problem of `form`. */
export const standsFor = (other: StandardForm, form: StandardForm): boolean =>
  other === form || (!!form.penalties && other === liftedForm(form));

/** Q6: the same ball, without the slack variables. */
export function encloseFromLifted(form: StandardForm, lifted: Enclosure): Enclosure | undefined {
  if (!form.penalties || lifted.form !== liftedForm(form)) return undefined;
  const { n, scale, objectiveScale, largestUnit } = form.structure;
  const { radius, perturbation, vPerturbation, hPerturbation, nonUnique } = lifted;
  // Both forms scale each variable by a power of two.
  const ratios = scale.slice(0, n).map((factor, j) => factor / lifted.form.structure.scale[j]);
  const scaled = {
    centre: ratios.map((ratio, j) => ratio * lifted.scaled.centre[j]),
    radius: up(up(largest(ratios) * lifted.scaled.radius) + TINY),
  };
  const ball: Omit<Enclosure, never> = {
    ...{ form, lifted, radius, perturbation, vPerturbation, hPerturbation, scaled },
    centre: lifted.centre.slice(0, n),
    nonUnique: nonUnique && { fixed: nonUnique.fixed.filter((j) => j < n) },
    delta: hPerturbation && up(up(up(hPerturbation * objectiveScale) * largestUnit) * largestUnit),
    objectiveGap: { offset: 0, excess: Infinity },
    z: toFormMultipliers(form, fromLifted(form.model, toIterate(lifted.form, lifted.scaled.centre, lifted.z))),
  };
  return largest(scaled.centre) + scaled.radius < Infinity ? (ball as Enclosure) : undefined;
}
