/** `[cluster][day]`: the mean of each cluster's members, which are indices into the `[asset][day]` series. */
export function fold(series: Float64Array[], members: number[][]): Float64Array[] {
  return members.map((cluster) =>
    series[cluster[0]].map(
      (_, day) => cluster.reduce((total, asset) => total + series[asset][day], 0) / cluster.length,
    ),
  );
}

/** Splits `[period][cluster]` weights equally among members, giving `[period][asset]` with the assets by cluster. */
export function unfold(weights: number[][], members: string[][]): { assets: string[]; weights: number[][] } {
  return {
    assets: members.flat(),
    weights: weights.map((period) =>
      members.flatMap((names, cluster) => names.map(() => period[cluster] / names.length)),
    ),
  };
}
