/** The two files of a QOBLIB folder, by name, for the content of a frictions problem file. */
export function qoblibFiles({ assets, prices, covariances }) {
  const text = (lines: string[]) => `# Made up for a test\n${lines.join('\n')}\n`;
  return {
    'stock_prices.txt': text(prices.flatMap((row, t) => row.map((price, n) => `${t} ${assets[n]} ${price}`))),
    'covariance_matrices.txt': text(
      covariances.flatMap((rows, t) =>
        rows.flatMap((row, i) => row.map((value, j) => `${t} ${assets[i]} ${assets[j]} ${value}`)),
      ),
    ),
  };
}
