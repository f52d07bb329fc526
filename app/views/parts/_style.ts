export const style = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f7f7f4, #15171c);
  --card: light-dark(#fff, #1e2128);
  --line: light-dark(#dfdfd9, #333845);
  --text: light-dark(#1c1f26, #e7e8ec);
  --quiet: light-dark(#5b6170, #a0a6b4);
  --accent: light-dark(#2349c9, #94adff);
  --good: light-dark(#13693a, #74d69c);
  --bad: light-dark(#b3261e, #ff9b93);
}
* { box-sizing: border-box }
body { margin: 0 auto; max-width: 58rem; padding: 0 1.25rem 4rem; font: 1rem/1.55 system-ui, sans-serif; background: var(--page); color: var(--text); overflow-wrap: anywhere }
a { color: var(--accent) }
nav { display: flex; flex-wrap: wrap; gap: .25rem 1.5rem; padding: 1.25rem 0; border-bottom: 1px solid var(--line) }
nav a { text-decoration: none }
.brand { margin-right: auto; font-weight: 700; color: inherit }
.brand span { color: var(--accent) }
h1 { margin: 2.5rem 0 .5rem; font-size: 2rem; line-height: 1.2 }
h2 { margin: 2.5rem 0 .25rem; font-size: 1.2rem }
p { margin: .25rem 0 .75rem }
.lead { margin-bottom: 1.5rem; font-size: 1.1rem; color: var(--quiet) }
.source { font-size: .9rem; color: var(--quiet) }
.quiet { color: var(--quiet) }
code, pre { font: .85rem/1.6 ui-monospace, Menlo, Consolas, monospace }

.card { display: block; padding: 1rem 1.25rem; border: 1px solid var(--line); border-radius: .5rem; background: var(--card) }
.grid { display: grid; grid-template-columns: repeat(auto-fit, minmax(14rem, 1fr)); gap: 1rem }
a.card { color: var(--quiet); text-decoration: none }
a.card strong { display: block; color: var(--accent) }
.shell { display: flex; align-items: start; margin: .5rem 0; border-radius: .5rem; background: #232733; color: #e7e8ec }
.shell pre { flex: 1; margin: 0; padding: .75rem 1rem; white-space: pre-wrap }
.shell button { flex: none; margin: .55rem; padding: .2rem .6rem; font-size: .8rem; background: #3b4154; color: inherit }

table { width: 100%; border-collapse: collapse }
th { font-size: .85rem; color: var(--quiet); overflow-wrap: normal }
th, td { padding: .5rem; text-align: left }
td { border-top: 1px solid var(--line) }
.sum, time { font-variant-numeric: tabular-nums; white-space: nowrap }
.sum { text-align: right }
.number, .open, .overdue, .paid { white-space: nowrap }
#payments { min-height: 1lh }
.paid { color: var(--good) }
.overdue, .error { color: var(--bad) }

form.card { margin: 1rem 0 }
form .grid { margin-bottom: 1rem }
label { display: block; font-size: .9rem; font-weight: 600 }
input, select { width: 100%; height: 2.5rem; padding: 0 .6rem; border: 1px solid var(--quiet); border-radius: .35rem; font: inherit; background: var(--card); color: inherit }
[aria-invalid] { border-color: var(--bad) }
.error { margin: .25rem 0 0; font-size: .9rem }
button { padding: .5rem 1rem; border: 0; border-radius: .35rem; font: inherit; background: var(--accent); color: var(--card); cursor: pointer }
button.plain { padding: 0; background: none; color: var(--accent); text-decoration: underline }

.entry { margin: .5rem 0; padding: .75rem 1rem }
.entry:target { border-color: var(--accent) }
.entry h3 { margin: .75rem 0 .25rem; font-size: 1rem }
.entry h3:first-child { margin-top: 0 }
summary { cursor: pointer }
summary code { display: block; color: var(--quiet) }
summary b { color: var(--accent) }
summary + p { margin-top: .75rem }
.fields { margin: .25rem 0; padding-left: .75rem; border-left: 2px solid var(--line); list-style: none }
.fields li { margin: .25rem 0 }

@media (width < 36rem) {
  .brand { width: 100% }
  .card:has(table) { padding: .25rem .5rem; font-size: .9rem }
  th, td { padding: .5rem .25rem }
  th.sum { white-space: normal }
  .shell { flex-direction: column }
  .shell button { margin: 0 1rem .75rem }
}

/* Five columns do not fit, so each invoice takes three lines. */
@media (width < 48rem) {
  .ledger thead { position: absolute; clip-path: inset(50%) }
  .ledger tr { display: grid; grid-template: 'number sum' 'text text' 'due status' / 1fr auto; padding: .5rem .25rem }
  .ledger tr + tr { border-top: 1px solid var(--line) }
  .ledger td { padding: 0; border: 0 }
  .ledger .number { grid-area: number; font-weight: 600; white-space: normal }
  .ledger .number + td { grid-area: text }
  .ledger td:has(time) { grid-area: due; color: var(--quiet) }
  .ledger td[id] { grid-area: status; text-align: right }
  .ledger .sum { grid-area: sum; padding-left: .5rem; font-weight: 600 }
}
`
