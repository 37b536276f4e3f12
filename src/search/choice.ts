// Which of the enclosures in hand holds the answer, and whether a better one is still worth looking for.
import { zeros } from '../linalg/allocate.js';
import { UNIT } from '../linalg/rounding.js';
import { once } from '../linalg/steps.js';
import { distanceBetween, largest, norm, plus } from '../linalg/vector.js';
import { addCurvature } from '../problem/objective.js';
import { ROUNDING_LEVEL } from '../problem/presolve.js';
import { type Enclosure, type Enclosures, isAsGiven } from '../proof/index.js';
import { gradientScale } from './curvature/on-active-set.js';
import { multiplierRatio } from './degenerate/large-multipliers.js';
import * as settings from './settings.js';
import type { Knowledge } from './types.js';

export const lengthOf = once(norm);

const distanceOf = (a: Enclosure, b: Enclosure): number => distanceBetween(a.centre, b.centre);
const isSharp = ({ centre, radius }: Enclosure): boolean => radius <= settings.LOOSE_RADIUS * lengthOf(centre);
const meetsTarget = ({ aim }: Knowledge, { centre, radius }: Enclosure): boolean => radius <= aim.radiusAt(centre);

export function meetsGoal({ aim }: Knowledge, { centre, radius }: Enclosure): boolean {
  return radius <= (aim.share * aim.radiusAt(centre) || UNIT * lengthOf(centre));
}

/** Whether a smaller radius would not show. */
export function isTight({ aim }: Knowledge, { centre, radius }: Enclosure): boolean {
  return radius <= (aim.share || settings.UNSEEN_RADIUS) * aim.radiusAt(centre);
}

/** Of two that hold every minimiser, the smaller. Of two that hold one of many, the nearer to x. */
export function isBetter(knowledge: Knowledge, next: Enclosure, old: Enclosure | undefined, x?: Float64Array): boolean {
  if (!old) return true;
  if (!next.nonUnique && !old.nonUnique) return next.radius < old.radius;
  const reach = ({ centre, radius }: Enclosure): number => (x ? distanceBetween(x, centre) + radius : 0);
  if (next.nonUnique && old.nonUnique) return reach(next) <= reach(old);
  const ofAll = next.nonUnique ? old : next;
  const isEnough = isAsGiven(ofAll) ? isTight(knowledge, ofAll) : meetsTarget(knowledge, ofAll) || isSharp(ofAll);
  return isEnough === (ofAll === next);
}

/** Whether the nearby problem says anything that the proof for the problem as given does not. */
export function addsAnything(knowledge: Knowledge, proved: Enclosure, nearby: Enclosure, x?: Float64Array): boolean {
  if (restsOnLastDigits(proved, nearby)) return true;
  const noise = settings.SAME_ANSWER * lengthOf(proved.centre);
  const isAsSharp = isTight(knowledge, proved) || proved.radius <= 2 * nearby.radius;
  if (!nearby.nonUnique) return !isAsSharp;
  if (!proved.nonUnique || !isAsSharp) return true;
  const apart = x
    ? distanceBetween(x, proved.centre) - (1 + 2 * settings.INWARDS) * distanceBetween(x, nearby.centre)
    : distanceOf(proved, nearby);
  return apart > noise + nearby.radius;
}

/** Whether the minimiser as given owes its length, or its multipliers owe theirs, to the last digits of the data. */
export function restsOnLastDigits(proved: Enclosure, nearby: Enclosure): boolean {
  if (nearby.radius > settings.LOOSE_RADIUS * Math.max(lengthOf(proved.centre), lengthOf(nearby.centre))) return false;
  if (nearby.nonUnique && lengthOf(proved.centre) - proved.radius > settings.LONGER * lengthOf(nearby.centre))
    return true;
  const { form, scaled, z } = proved;
  const ratio = nearby.perturbation > 0 ? multiplierRatio(form, scaled.centre, z) : 0;
  if (ratio < settings.HUGE_MULTIPLIERS) return false;
  // Rounding of the rows, times such multipliers, is enough to pull x all the way from the nearby minimiser.
  const pull = addCurvature(zeros(form.structure.n), form.structure, plus(scaled.centre, nearby.scaled.centre, -1));
  return ROUNDING_LEVEL * ratio * gradientScale(form, scaled.centre) >= largest(pull);
}

/** The enclosure whose centre is the answer. A nearby problem's comes last: only where what was proved does not serve. */
function bestOf(knowledge: Knowledge, { proved, nearby }: Enclosures): Enclosure | undefined {
  if (!nearby) return proved;
  if (!proved || restsOnLastDigits(proved, nearby)) return nearby;
  if (meetsTarget(knowledge, proved) || distanceOf(proved, nearby) > proved.radius + nearby.radius) return proved;
  return meetsTarget(knowledge, nearby) || (!isSharp(proved) && isSharp(nearby)) ? nearby : proved;
}

/** What may be reported. A nearby problem is held back while a proof for the given one may still come. */
export function enclosuresOf(knowledge: Knowledge): Enclosures {
  const { proved, nearby, noMinimiser, byRounding } = knowledge.known;
  const mayBeNearby = !knowledge.strict && (byRounding !== undefined || isFinished(knowledge));
  return noMinimiser ? {} : { proved, nearby: mayBeNearby ? nearby : undefined };
}

export const enclosureOf = (knowledge: Knowledge): Enclosure | undefined => bestOf(knowledge, enclosuresOf(knowledge));

/** The enclosure that has to follow the iterates, where there are many minimisers. */
export function oneOfMany({ strict, known: { proved, nearby, noMinimiser } }: Knowledge): Enclosure | undefined {
  return noMinimiser ? undefined : [strict ? undefined : nearby, proved].find((enclosure) => enclosure?.nonUnique);
}

/** Whether giving up now would leave an enclosure that is as small as was asked, or as doubles allow. */
export function hasAnswer(knowledge: Knowledge): boolean {
  const { proved, nearby } = knowledge.known;
  const enclosure = knowledge.strict ? proved : bestOf(knowledge, { proved, nearby });
  return (
    !!enclosure &&
    (meetsTarget(knowledge, enclosure) || enclosure.radius <= settings.SAME_ANSWER * lengthOf(enclosure.centre))
  );
}

/** Whether the form is proved to have no minimiser, by its last digits. Once presolve has moved a bound, the form is that of a nearby problem. */
export const isSpoiltByRounding = ({ form, known }: Knowledge): boolean =>
  !!known.byRounding && form.perturbation === 0;

/** Whether the search has met its goal, or has given up. It does not look at `strict`. */
export function isFinished(knowledge: Knowledge): boolean {
  const { proved, nearby, noMinimiser, byRounding, end } = knowledge.known;
  if (noMinimiser || end) return true;
  const best = byRounding ? nearby : proved;
  return !!best && (meetsGoal(knowledge, best) || isTight(knowledge, best));
}
