import loadHighs from 'highs';

/**
 * Reads and solves an LP file with HiGHS, to no gap. It takes a MILP or a convex QP, but no MIQP, and its QP method
 * needs an objective well above 1e-3.
 */
export async function solveLp(text: string, seconds = 60) {
  const highs = await loadHighs();
  const { Status, ObjectiveValue, Columns } = highs.solve(text, {
    mip_rel_gap: 0,
    mip_abs_gap: 0,
    time_limit: seconds,
  });
  const values: Record<string, number> = Object.fromEntries(
    Object.entries(Columns).map(([name, column]) => [name, column.Primal]),
  );
  return { status: Status, objective: ObjectiveValue, values };
}

/** The continuous relaxation of an LP file that this project wrote. */
export const withoutIntegrality = (text: string) => text.replace(/^(?:Generals|Binaries)\n(?: .*\n)*/gm, '');
