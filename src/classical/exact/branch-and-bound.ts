// A tree on the relaxation, with a parity cut on long and short units.
import { z } from 'zod';
import { argmin, largestMagnitude } from '../../core/arrays.js';
import { impliedSideLimits } from '../../model/limits/side.js';
import type { Run } from '../../solver/run.js';
import { trajectorySolver } from '../../solver/solver.js';
import { Continuous, wholeBox } from '../relaxation/continuous.js';
import { stepWork, stride } from '../relaxation/defaults.js';
import { suitsHull } from '../relaxation/hull/model.js';
import type { Box } from '../relaxation/period-projection.js';
import { roundPlan } from '../relaxation/rounding.js';
import { mayHoldPlan } from './boxes.js';
import { BRANCHING } from './defaults.js';
import { HoldingProof } from './holding-proof.js';
import { hasWholeObjective, roundedUp } from './whole-objective.js';

/** A part of the search: its parent's box, with one holding's range narrowed. */
interface Node {
  bound: number;
  branch?: { parent: Node; at: number; lower: number; upper: number };
}

const options = z.strictObject({
  nodes: z.int().min(1).optional().describe('the most nodes; by default a fixed amount of work, or to the time limit'),
});

const leastBound = (nodes: Node[], atMost: number): number =>
  nodes.reduce((least, { bound }) => Math.min(least, bound), atMost);

function boxOf(root: Box, node: Node): Box {
  const box = { lower: root.lower.slice(), upper: root.upper.slice() };
  for (let { branch } = node; branch; { branch } = branch.parent) {
    box.lower[branch.at] = Math.max(box.lower[branch.at], branch.lower);
    box.upper[branch.at] = Math.min(box.upper[branch.at], branch.upper);
  }
  return box;
}

/** Splits the holding that is furthest from a whole number, the nearer side last. None if the box is one plan. */
function children(node: Node, box: Box, units: Float64Array, run: Run): Node[] {
  // Costs that are not convex leave a gap even at whole units; then any open holding will do, held ones first.
  const scores = units.map((u, at) =>
    box.lower[at] === box.upper[at]
      ? Infinity
      : -Math.abs(u - Math.round(u)) - 1e-4 * (Number(u > box.lower[at]) + run.random.uniform()),
  );
  const at = argmin(scores);
  if (scores[at] === Infinity) return [];
  const split = Math.min(box.upper[at] - 1, Math.floor(units[at] + 1e-6));
  const sides = [
    [box.lower[at], split],
    [split + 1, box.upper[at]],
  ].map(([lower, upper]) => ({ bound: node.bound, branch: { parent: node, at, lower, upper } }));
  return units[at] - split < 0.5 ? sides.reverse() : sides;
}

export const branchAndBound = trajectorySolver({
  name: 'branch-and-bound',
  summary: 'Branches on the relaxation until the optimum is proven, and gives a valid bound whenever it stops',
  options,
  traits: { row: 'default', fineUnits: true },
  async solve(problem, run, { nodes: mostNodes }) {
    if (suitsHull(problem)) {
      const proof = new HoldingProof(problem, run, mostNodes);
      const isOpenEnded = mostNodes !== undefined || run.timeLimit !== undefined;
      await proof.advance(() => isOpenEnded || !proof.hasDoneDefaultWork);
      return { details: { nodes: proof.effort.nodes, open: proof.openNodes } };
    }
    const root = wholeBox(problem);
    const continuous = new Continuous(
      { ...problem, limits: [...problem.limits, ...impliedSideLimits(problem.limits)] },
      root,
    );
    const whole = hasWholeObjective(problem);
    const noise = BRANCHING.leastScale * largestMagnitude(problem.costs.linear);
    const closes = (bound: number): boolean =>
      run.incumbent < Infinity && bound >= run.incumbent - BRANCHING.tolerance * (Math.abs(run.incumbent) + noise);
    const spent = (nodes: number): boolean =>
      mostNodes !== undefined
        ? nodes >= mostNodes
        : run.timeLimit === undefined && continuous.iterations * stepWork(problem) > BRANCHING.work && nodes > 0;

    /** Raises a node's bound, and gives its children unless that closes it. */
    const explore = async (node: Node): Promise<Node[]> => {
      const box = boxOf(root, node);
      if (!mayHoldPlan(problem, box)) {
        node.bound = Infinity;
        return [];
      }
      continuous.restrict(box);
      const { steps, residual } = node.branch ? BRANCHING.node : BRANCHING.root;
      const end =
        continuous.iterations + (node.branch ? steps : Math.min(steps, BRANCHING.rootWork / stepWork(problem)));
      do {
        continuous.iterate(stride(problem));
        const bound = continuous.bound();
        node.bound = Math.max(node.bound, whole ? roundedUp(bound) : bound);
      } while (
        !(await run.shouldStop()) &&
        !closes(node.bound) &&
        continuous.residual > residual &&
        continuous.iterations < end
      );
      const { units } = continuous;
      run.offer(roundPlan(problem, units));
      if (closes(node.bound)) return [];
      const next = children(node, box, units, run);
      if (next.length > 0) return next;
      // The box is one plan. The model judges that plan itself, since rounding may have moved it.
      const { objective, excess } = run.offer(box.lower);
      node.bound = excess === 0 ? objective : Infinity;
      return [];
    };

    // The search dives into the nearer child, and after a dead end takes the open node with the lowest bound.
    // Open and closed nodes together cover every plan, so the least of their bounds holds for the best plan too.
    let open: Node[] = [{ bound: -Infinity }];
    let [nodes, leastClosed] = [0, Infinity];
    for (let diving = false; open.length > 0 && run.stopped === 'done' && !spent(nodes); nodes++) {
      const [node] = open.splice(diving ? open.length - 1 : argmin(open.map(({ bound }) => bound)), 1);
      const next = await explore(node);
      const closed = [...open.filter(({ bound }) => closes(bound)), ...(next.length === 0 ? [node] : [])];
      leastClosed = leastBound(closed, leastClosed);
      open = [...open.filter(({ bound }) => !closes(bound)), ...next];
      diving = next.length > 0;
      run.prove(leastBound(open, leastClosed));
      if (open.length > 0) run.report({ node: nodes + 1, open: open.length, bound: run.bound });
    }
    if (open.length === 0) run.prove(run.incumbent);
    return { details: { nodes, open: open.length } };
  },
});
