import type { Form } from '../problem/form.js';

export function proveInfeasible(form: Form, ray: Float64Array, allowed?: Float64Array): string | undefined {
  void [form, ray, allowed];
  return undefined;
}
