import { Html } from "./_html.ts";

/** Pens follow Okabe and Ito's colours for colour-blind readers, and each has its own dashes. */
export const STYLE: Html = new Html(`
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --ink: #1a2029; --soft: #566070; --rule: #dfe3e9; --crowd: #8590a0;
  --pen0: #0072b2; --pen1: #d55e00; --pen2: #008a64; --pen3: #b4568c; --pen4: #a87400; --pen5: #333;
  --problem: #b3261e; --warning: #8a5a00; --note: #566070; --good: #00704f; --flag: #fdf1d6;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #11151b; --card: #1a2029; --ink: #e7ebf0; --soft: #a3adbb; --rule: #303946; --crowd: #667283;
    --pen0: #56b4e9; --pen1: #f58a42; --pen2: #2fc79b; --pen3: #e29ac3; --pen4: #f0e442; --pen5: #ddd;
    --problem: #ff9188; --warning: #f2c14e; --note: #a3adbb; --good: #52d1a6; --flag: #3b3219;
  }
}
* { box-sizing: border-box }
body {
  max-width: 70rem; margin: 0 auto; padding: 2rem clamp(.75rem, 3vw, 2rem);
  background: var(--page); color: var(--ink); overflow-wrap: anywhere;
  font: 15px/1.45 system-ui, -apple-system, "Segoe UI", "Liberation Sans", sans-serif;
}
h1 { margin: 0; font-size: 1.7rem; letter-spacing: -.02em }
h2 { margin: 2rem 0 .7rem; font-size: 1.15rem }
h3 { margin: 0; font-size: 1rem }
p { margin: 0 }
a { color: inherit; text-decoration-color: var(--crowd); text-underline-offset: .2em }
header { margin-bottom: 1.2rem }
footer { margin-top: 2rem }
footer, .soft, dt, thead { color: var(--soft); font-size: .87rem }
code { font: .85rem ui-monospace, "DejaVu Sans Mono", monospace }
.card { min-width: 0; padding: 1rem 1.1rem; background: var(--card); border: 1px solid var(--rule); border-radius: 10px }
.columns { display: grid; gap: .9rem; grid-template-columns: repeat(auto-fit, minmax(min(100%, 24rem), 1fr)) }
.card > .columns { gap: 0 2rem }
.stack { display: grid; gap: .9rem; grid-template-columns: minmax(0, 1fr) }
.chart { display: flex; flex-direction: column }
.chart > figure { flex: 1 }
.lead { margin-bottom: .7rem }
.file { margin-right: .3em; font-size: .87rem; font-weight: 650 }
figcaption { padding-top: .7rem }
.wide { grid-column: 1 / -1 }

.figures { display: grid; gap: .8rem .6rem; margin: .8rem 0 0; grid-template-columns: repeat(auto-fill, minmax(7rem, 1fr)) }
.totals .figures { display: flex; flex-wrap: wrap; justify-content: space-between; gap: .8rem 2rem; margin: 0 }
dt { font-size: .82rem; white-space: nowrap }
.figures dd { margin: 0; font-size: 1.3rem; font-weight: 650; letter-spacing: -.02em; overflow-wrap: normal }
.findings { margin: 0; padding-block: .3rem; list-style: none }
.findings > li { display: grid; grid-template-columns: 7rem minmax(0, 1fr); padding: .7rem 0 }
.findings > li + li { border-top: 1px solid var(--rule) }
.findings ul { margin: .15rem 0; padding: 0; list-style: none }
.problem { color: var(--problem) } .warning { color: var(--warning) }
.note { color: var(--note) } .good { color: var(--good) }
.problem, .warning, .note, .good { font-weight: 650; white-space: nowrap }

.scroll { overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .3rem .5rem; text-align: right; white-space: nowrap; font-weight: inherit }
tbody tr { border-top: 1px solid var(--rule) }
tr > :first-child { min-width: 9rem; padding-left: 0; text-align: left; white-space: normal }
.left { text-align: left }
.cohort thead th { white-space: normal; overflow-wrap: normal; vertical-align: bottom }
.cohort { font-size: .87rem }
.cohort tr > :first-child { position: sticky; left: 0; background: var(--card) }
td.flagged { background: var(--flag); font-weight: 650 }
details.card { padding-block: .55rem }
details .stack { margin: .7rem 0 }
summary { cursor: pointer }
.files { gap: .4rem }

figure { display: flex; flex-direction: column; min-width: 0; margin: 0 }
.legend { display: flex; flex-wrap: wrap; gap: 0 1rem; margin: auto 0 0; padding: .5rem 0 0; list-style: none; font-size: .8rem }
.swatch { width: 28px; height: 10px; margin-right: .4em }
.plot { padding: 14px 16px 42px 58px }
.plot > svg { display: block; width: 100%; height: 170px }
.plot svg { overflow: visible }
text { fill: var(--soft); font-size: 12px; text-anchor: middle }
text.y { text-anchor: end }
text.label { fill: var(--ink) }
.grid { stroke: var(--rule) }
.tick { stroke: var(--soft) }
.mark { stroke: var(--soft); stroke-dasharray: 2 3 }
.bars { fill: var(--pen0); opacity: .85 }
.band { fill: var(--pen0); opacity: .22 }
.line { fill: none; stroke-width: 1.7; stroke-linejoin: round; vector-effect: non-scaling-stroke }
.crowd { stroke: var(--crowd); stroke-width: 1; opacity: .7 }
.crowd:hover { stroke: var(--ink); stroke-width: 3; opacity: 1 }
.pen0 { stroke: var(--pen0) }
.pen1 { stroke: var(--pen1); stroke-dasharray: 7 3 }
.pen2 { stroke: var(--pen2); stroke-dasharray: 2 2 }
.pen3 { stroke: var(--pen3); stroke-dasharray: 9 3 2 3 }
.pen4 { stroke: var(--pen4); stroke-dasharray: 3 6; stroke-width: 3 }
.pen5 { stroke: var(--pen5); stroke-dasharray: 16 4; stroke-width: 1.2 }
.dot { stroke-width: 7; stroke-linecap: round }

@media screen and (max-width: 34rem) {
  .card { padding-inline: .8rem }
  .findings > li { display: block }
  .figures { grid-template-columns: repeat(auto-fill, minmax(6rem, 1fr)) }
  .figures dd { font-size: 1.1rem }
  dt { font-size: .75rem }
  text { font-size: 10.5px }
  .findings ul li + li { margin-top: .3rem }
}
@media print {
  :root { --page: #fff; color-scheme: light; font-size: 12px; print-color-adjust: exact }
  body { max-width: none; padding: 0 2px; font-size: 12px }
  section.card, .findings > li, tr { break-inside: avoid }
  h2 { break-after: avoid }
  .plot > svg { height: 105px }
  .figures { grid-template-columns: repeat(auto-fill, minmax(6.2rem, 1fr)) }
  text { font-size: 10px }
  .scroll { overflow: visible }
  .findings details::details-content { content-visibility: visible }
  .findings summary { display: none }
  th, td { padding-inline: .25rem }
  details.card:not([open]), .each:not(:has([open])) { display: none }
}
`);
