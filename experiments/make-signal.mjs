// Writes synthetic.csv, a market with a signal that fades slowly, and signal.csv, which has that signal as forecasts.
// The argument is a seed.
import { writeFileSync } from 'node:fs';
import { syntheticMarket } from 'tensorfolio';

let state = 7919 * Number(process.argv[2] ?? 1);
const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());

// Each asset's expected yearly return wanders about 0 with a spread of 10%, and its half-life is 63 days.
const keep = 0.5 ** (1 / 63);
const assets = [...'ABCDEFGH'];
let signals = assets.map(() => 0.1 * normal());
let prices = assets.map(() => 100);
const [priceRows, signalRows] = [[['date', ...assets]], [['date', ...assets]]];
for (const date of syntheticMarket({ assets: 1, years: 11 }).dates) {
  priceRows.push([date, ...prices.map((price) => price.toFixed(4))]);
  signalRows.push([date, ...signals.map((signal) => signal.toFixed(4))]);
  prices = prices.map((price, n) => price * (1 + signals[n] / 252 + (0.05 * normal()) / Math.sqrt(252)));
  signals = signals.map((signal) => keep * signal + 0.1 * Math.sqrt(1 - keep ** 2) * normal());
}
writeFileSync('synthetic.csv', priceRows.join('\n'));
writeFileSync('signal.csv', signalRows.join('\n'));
