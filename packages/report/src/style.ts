import { COLORS } from "./figure.js";

/** Scoped to the report's own element, and in the colours of whatever page holds it. */
export const FIGURE_STYLE = `
.sdproj-report { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fill, minmax(min(100%, 22rem), 1fr));
  grid-auto-flow: dense;  --rule: color-mix(in srgb, currentColor 15%, transparent); overflow-wrap: anywhere; }
.sdproj-report > figure, .sdproj-report > section { margin: 0; padding: 1rem; border: 1px solid var(--rule); border-radius: 12px; }
.sdproj-report > * { min-width: 0; }
.sdproj-report > .wide, .sdproj-report > .summary:is(:last-child, :has(+ .wide)) { grid-column: 1 / -1; }
.sdproj-report figcaption { font-weight: 600; margin-bottom: .5rem; }
.sdproj-report svg { width: 100%; margin: auto; }
.sdproj-report table { width: 100%; margin: .75rem 0; border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
.sdproj-report tr + tr { border-top: 1px solid var(--rule); }
.sdproj-report th { text-align: left; font-weight: 400; opacity: .75; padding: .2rem 0; overflow-wrap: normal; }
.sdproj-report td, .sdproj-report th[scope=col] { text-align: right; padding-left: .5rem; overflow-wrap: normal; }
.sdproj-report summary { cursor: pointer; font-size: .9rem; }
.sdproj-report .status { display: inline-block; margin: 0; padding: .1rem .75rem; border-radius: 1rem; font-weight: 600; color: #fff; }
.sdproj-report .good { background: #0b7a5e; }
.sdproj-report .doubtful { background: #b45309; }
.sdproj-report .legend, .sdproj-report .ramp { display: flex; flex-wrap: wrap; justify-content: center; align-items: center;
  gap: .2rem .8rem; margin: .5rem 0 0; padding: 0; list-style: none; font-size: .8rem; }
.sdproj-report .legend i { display: inline-block; width: .7em; height: .7em; margin-right: .35em; border-radius: 50%; }
.sdproj-report .ramp i { width: 45%; height: .7em; }
.sdproj-report .scroll { overflow: auto; }
.sdproj-report .scroll:has(table, ul) { max-height: 26rem; }
.sdproj-report .scroll table { margin: 0; font-size: .85rem; }
.sdproj-report .scroll td { white-space: nowrap; }
.sdproj-report .bars th[scope=row] { width: 30%; min-width: 7rem; opacity: 1; overflow-wrap: anywhere; }
.sdproj-report .bars td { width: 1%; padding-left: .8rem; }
.sdproj-report .bars td.bar { width: auto; min-width: 2.5rem; padding-inline: .6rem 2px; }
.sdproj-report .bar div { position: relative; height: .8rem; }
.sdproj-report .bar i, .sdproj-report .bar span { position: absolute; height: 100%; }
.sdproj-report .bar i { min-width: 2px; }
.sdproj-report .bar span { top: -.35rem; height: 1.5rem; border-left: 1px solid; opacity: .35; }
.sdproj-report .bar .no-least { clip-path: polygon(0 50%, 8px 0, 100% 0, 100% 100%, 8px 100%); }
.sdproj-report .bar .no-greatest { clip-path: polygon(0 0, calc(100% - 8px) 0, 100% 50%, calc(100% - 8px) 100%, 0 100%); }
.sdproj-report .bar .no-least.no-greatest { clip-path: polygon(0 50%, 8px 0, calc(100% - 8px) 0, 100% 50%, calc(100% - 8px) 100%, 8px 100%); }
.sdproj-report .numbers td, .sdproj-report .numbers th { padding: .2rem .5rem; }
.sdproj-report .numbers th { min-width: 6rem; }
.sdproj-report .numbers td:has(mark) { background: color-mix(in srgb, ${COLORS.orange} 14%, transparent); }
.sdproj-report mark { font-weight: 600; color: inherit; background: none; }
.sdproj-report small { display: block; opacity: .75; }
.sdproj-report h4 { margin: .5rem 0 0; font-size: .9rem; }
.sdproj-report .names { margin: .25rem 0; padding-left: 1.25rem; }
.sdproj-report .note { margin: .5rem 0 0; font-size: .8rem; opacity: .75; text-align: center; }
`;

export const PAGE_STYLE = `
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif; }
body { max-width: 62rem; margin: 0 auto; padding: 1rem; }
h1 { font-size: 1.5rem; overflow-wrap: anywhere; }
figure { break-inside: avoid; print-color-adjust: exact; }
`;
