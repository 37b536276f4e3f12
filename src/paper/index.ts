// Charnes and Semple (1991), formula by formula, in plain doubles. Nothing here accounts for rounding.
export { type DualForm, dualForm } from './dual-form.js';
export { dualObjective, equalityMultipliers, gap, lcpResidual, primalObjective, primalPoint } from './duality.js';
export {
  bestS,
  constants12,
  corollary32,
  corollary34,
  g,
  perturbedPoint,
  residualBound,
  theorem33,
  theta,
} from './estimates.js';
export { findInteriorPoint, fitInteriorPoint } from './interior-point.js';
