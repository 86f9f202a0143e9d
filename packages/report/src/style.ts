/** Scoped to the report's own element, and in the colours of whatever page holds it. */
export const FIGURE_STYLE = `
.sdproj-report { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fill, minmax(min(100%, 22rem), 1fr));
  --rule: color-mix(in srgb, currentColor 15%, transparent); overflow-wrap: anywhere; }
.sdproj-report > figure, .sdproj-report > section { margin: 0; padding: 1rem; border: 1px solid var(--rule); border-radius: 12px; }
.sdproj-report figcaption { font-weight: 600; margin-bottom: .5rem; }
.sdproj-report svg { width: 100%; }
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
.sdproj-report .note { margin: .5rem 0 0; font-size: .8rem; opacity: .75; text-align: center; }
`;

export const PAGE_STYLE = `
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif; }
body { max-width: 62rem; margin: 0 auto; padding: 1rem; }
h1 { font-size: 1.5rem; overflow-wrap: anywhere; }
figure { break-inside: avoid; print-color-adjust: exact; }
`;
