import { agnes } from 'ml-hclust';

/** Ward's dendrogram by ml-hclust, which searches all pairs at each step, as rows of SciPy's linkage matrix. */
export function referenceMerges(points: Float64Array[]) {
  const nodes = [agnes(points, { method: 'ward2' })];
  for (const node of nodes) nodes.push(...node.children);
  const joins = nodes.filter((node) => !node.isLeaf).reverse();
  joins.sort((a, b) => a.height - b.height);
  const numbers = new Map(joins.map((join, step) => [join, points.length + step]));
  return joins.map(({ children, height }) => {
    const [left, right] = children.map((node) => numbers.get(node) ?? node.index).sort((a, b) => a - b);
    return { left, right, height };
  });
}
