/** The look that the HTML report and the playground share. Charts are drawn for paper, and recoloured here. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f4f5f7; --card: #fff; --ink: #1b2230; --muted: #566073; --line: #dfe3ea; --shade: #eef1f5;
  --accent: #0b62a8; --label: #6b4a00; --label-fill: #fdf0cf;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #11151c; --card: #1a202a; --ink: #e6eaf0; --muted: #a3adbd; --line: #303948; --shade: #232b38;
    --accent: #74bbf5; --label: #f3d48a; --label-fill: #3a3016;
  }
}
* { box-sizing: border-box; }
body { margin: 0; font: 15px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--page); }
h1 { margin: 0; font-size: 1.45rem; line-height: 1.25; letter-spacing: -0.01em; overflow-wrap: anywhere; }
h2 { margin: 0 0 0.5rem; font-size: 1rem; line-height: 1.3; overflow-wrap: anywhere; }
a { color: var(--accent); }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }
ul { margin: 0; padding-left: 1.1rem; overflow-wrap: anywhere; }
.labels { display: flex; flex-wrap: wrap; gap: 0.35rem; padding: 0; list-style: none; }
.labels li { padding: 0.1rem 0.6rem; border-radius: 1rem; font-size: 0.8rem; font-weight: 600;
  color: var(--label); background: var(--label-fill); }
.cards { display: flex; flex-wrap: wrap; gap: 1rem; }
.cards > * { flex: 1 1 max(26rem, 34%); }
.card { min-width: 0; margin: 0; padding: 1rem; border: 1px solid var(--line); border-radius: 0.6rem;
  background: var(--card); }
.cards > .wide { flex-basis: 100%; }
.scroll { overflow: auto; max-height: 26rem; }
table { width: 100%; border-collapse: collapse; font-size: 0.85rem; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25rem 0.45rem; text-align: left; border-bottom: 1px solid var(--line); }
th { position: sticky; top: 0; font-weight: 600; color: var(--muted); background: var(--shade); }
td:first-child, td.number { white-space: nowrap; }
.under { margin: 0.5rem 0 0; font-size: 0.8rem; color: var(--muted); }
.number { text-align: right; }
.chart svg { display: block; max-width: 100%; height: auto; margin: auto; }
.chart svg > rect { fill: none; }
.chart :is(.role-title-text, .role-legend-label) text { fill: var(--ink); }
.chart :is(.role-title-subtitle, .role-axis-label, .role-axis-title, .role-legend-title) text { fill: var(--muted); }
.chart .role-axis-grid line { stroke: var(--line); }`;
