/**
 * What measuring one state gives, under the run's noise. Chances are worked out from the state where its likely strings are
 * few, and are otherwise estimated from fresh shots, which can miss a chance under one in `shots`.
 */
export interface FinalState {
  /** The mean energy of the QUBO, penalties included. */
  energy: number;
  /** The chance of a feasible plan. */
  feasible: number;
  /** The chance of an optimal plan. Null unless the optimum is proven. */
  optimum: number | null;
  /** The objective of the best fresh shot. Null if none is feasible. */
  objective: number | null;
  /** The number of fresh shots. They only judge the state, and are never the answer. */
  shots: number;
  /** Whether both chances are exact, and owe nothing to the shots. */
  isExact: boolean;
  /** The best feasible objective that the state is known to give, with its chance. */
  best: { objective: number; chance: number } | null;
}

/** Fills in `optimum` in `details.trained` and in each control's `final`. Without `isOptimal`, no optimum is proven. */
export function withOptimumChances(
  details: Record<string, unknown>,
  isOptimal?: (objective: number) => boolean,
): Record<string, unknown> {
  const filled = (state: FinalState): FinalState => ({
    ...state,
    optimum: !isOptimal ? null : state.best && isOptimal(state.best.objective) ? state.best.chance : 0,
  });
  const isState = (value: unknown): value is FinalState => 'isExact' in Object(value) && 'best' in Object(value);
  const entries = Object.entries(details).map(([key, value]) => {
    const { final } = Object(value);
    return [
      key,
      isState(value) ? filled(value) : isState(final) ? { ...(value as object), final: filled(final) } : value,
    ];
  });
  return Object.fromEntries(entries);
}
