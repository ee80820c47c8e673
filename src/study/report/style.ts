export const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 1300px; margin: auto; padding: 1.5rem; }
p, li { max-width: 52rem; }
h2 { margin-top: 2.5rem; border-bottom: 1px solid #ccc; }
nav a { margin-right: 1rem; white-space: nowrap; }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 560px), 1fr)); gap: 1.5rem; }
figure { margin: 0; }
figure svg { max-width: 100%; height: auto; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 0.15rem 0.5rem; text-align: right; white-space: nowrap; border-bottom: 1px solid #e4e4e4; }
th:first-child { text-align: left; }
thead th { vertical-align: bottom; white-space: normal; border-color: #888; }
tbody th { font-weight: normal; }
td.best { font-weight: bold; background: #e3f3ec; }
`;
