import type { ComponentChildren } from "preact";
import { render } from "preact-render-to-string";
import { type Analysis, type Diagram, endResults, percent } from "../analysis/analyse.js";
import { mapValues } from "../analysis/curves.js";
import { correctedLevel, SIGNIFICANCE, tally } from "../analysis/significance.js";
import { byInstance, bySetup } from "../analysis/study.js";
import { conclusionsOf } from "./conclusions.js";
import { STYLE } from "./style.js";

export interface Figure {
  readonly diagram: Diagram;
  readonly svg: string;
}

const SECTIONS = ["Conclusions", "Ranking", "ECDF", "ERT", "Progress", "End results", "Tests", "Measures"] as const;
const anchorOf = (title: string) => title.toLowerCase().replace(" ", "-");

/** One HTML page that needs no other file and runs no script. */
export function renderPage(analysis: Analysis, figures: readonly Figure[], shownCount: number): string {
  const { setups, instances, runs, budget } = analysis.study;
  const limits = [budget.timeMs && `${budget.timeMs} ms`, budget.evaluations && `${budget.evaluations} evaluations`];
  const drawn = shownCount < setups.length && ` The plots show ${shownCount} of the setups; the tables have them all.`;
  const page = (
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'" />
        <title>Roundsman study</title>
        <style>{STYLE}</style>
      </head>
      <body>
        <h1>Roundsman study</h1>
        <p>
          {runs.length} runs of {setups.length} setups on {instances.length} instances of {instances[0]!.stopCount} to{" "}
          {instances.at(-1)!.stopCount} stops. A run ended at a known optimum, or after{" "}
          {limits.filter(Boolean).join(" or ")}.{drawn}
        </p>
        <nav>
          {SECTIONS.map((title) => (
            <>
              <a href={`#${anchorOf(title)}`}>{title}</a>{" "}
            </>
          ))}
        </nav>
        <Section title="Conclusions">
          <ul>
            {conclusionsOf(analysis).map((sentence) => (
              <li>{sentence}</li>
            ))}
          </ul>
        </Section>
        <Ranking analysis={analysis} />
        <Figures kind="ECDF" figures={figures}>
          The share of all runs that have reached a goal error by a given time. Higher and further left is better.
        </Figures>
        <Figures kind="ERT" figures={figures}>
          The expected running time to a goal error: the time that all runs spent until each reached it or ended, over
          the number that reached it. Lower is better. A curve is the median over instances, and has no point at a goal
          that was missed on half of them.
        </Figures>
        <Figures kind="Progress" figures={figures}>
          The median error over time, with instances grouped by size. Lower is better. A run that has ended keeps its
          last error.
        </Figures>
        <EndResults analysis={analysis} />
        <Tests analysis={analysis} />
        <Measures />
      </body>
    </html>
  );
  return `<!doctype html>\n${render(page)}\n`;
}

function Section({ title, children }: { title: (typeof SECTIONS)[number]; children: ComponentChildren }) {
  return (
    <section id={anchorOf(title)}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

function Figures(props: { kind: Diagram["kind"]; figures: readonly Figure[]; children: ComponentChildren }) {
  const figures = props.figures.filter(({ diagram }) => diagram.kind === props.kind);
  return (
    <Section title={props.kind}>
      <p>{props.children}</p>
      <div class="figures">
        {figures.map(({ diagram, svg }) => (
          // This is safe because Vega escapes the text in its SVG.
          <figure aria-label={diagram.title} dangerouslySetInnerHTML={{ __html: svg }} />
        ))}
      </div>
    </Section>
  );
}

interface Column {
  readonly heading: string;
  readonly text: (setup: string) => string | number;
  readonly isBest?: (setup: string) => boolean;
}

/** A row for each setup, in the order of the ranking. */
function SetupTable({ analysis, columns }: { analysis: Analysis; columns: readonly Column[] }) {
  return (
    <div class="scroll">
      <table>
        <thead>
          <tr>
            <th scope="col">Setup</th>
            {columns.map(({ heading }) => (
              <th scope="col">{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {analysis.ranking.map(({ setup }) => (
            <tr>
              <th scope="row">{setup}</th>
              {columns.map(({ text, isBest }) => (
                <td class={isBest?.(setup) ? "best" : undefined}>{text(setup)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Ranking({ analysis }: { analysis: Analysis }) {
  const { ranking, ends } = analysis;
  const standingOf = (setup: string) => ranking.find((standing) => standing.setup === setup)!;
  const columns: Column[] = [
    { heading: "Place", text: (setup) => standingOf(setup).place },
    { heading: "Median rank", text: (setup) => standingOf(setup).medianRank },
    { heading: "Runs at the optimum", text: (setup) => percent(ends.get(setup)!.solved, 0) },
    { heading: "Median end error", text: (setup) => percent(ends.get(setup)!.median) },
    { heading: "Mean end error", text: (setup) => percent(ends.get(setup)!.mean) },
  ];
  return (
    <Section title="Ranking">
      <p>
        Setups are ranked in each plot below by the area under their curves, and by their end results and tests. The
        place follows the median of those ranks, and then their mean.
      </p>
      <SetupTable analysis={analysis} columns={columns} />
    </Section>
  );
}

function EndResults({ analysis }: { analysis: Analysis }) {
  const columns = [...byInstance(analysis.study.runs)].map(([{ name }, runs]): Column => {
    const errors = mapValues(bySetup(runs), (own) => endResults(own).median);
    const least = Math.min(...errors.values());
    return {
      heading: name,
      text: (setup) => percent(errors.get(setup)!),
      isBest: (setup) => errors.get(setup) === least,
    };
  });
  return (
    <Section title="End results">
      <p>The median error at the end of a run, smallest instance first. The best of each column is in bold.</p>
      <SetupTable analysis={analysis} columns={columns} />
    </Section>
  );
}

function Tests({ analysis }: { analysis: Analysis }) {
  const columns = analysis.tests.flatMap(({ outcome, pooled, byInstance }) =>
    Object.entries({ pooled, "by instance": [...byInstance.values()].flat() }).map(
      ([scope, tests]): Column => ({
        heading: `${outcome}, ${scope}`,
        text: (setup) => Object.values(tally(tests, setup)).join(" – "),
      }),
    ),
  );
  return (
    <Section title="Tests">
      <p>
        Wins and losses against the other setups in two-sided Mann-Whitney tests, on the runs of all instances together
        and on each instance alone. With Bonferroni's correction, a level of {SIGNIFICANCE} needs a p below{" "}
        {correctedLevel(analysis.study.setups.length).toPrecision(2)}.
      </p>
      <SetupTable analysis={analysis} columns={columns} />
    </Section>
  );
}

function Measures() {
  return (
    <Section title="Measures">
      <ul>
        <li>Error: how much longer a tour is than the optimum.</li>
        <li>AT: elapsed time on a worker, reading and set-up included.</li>
        <li>NT: AT over the time that the worker took for one double-ended nearest-neighbour tour of the instance.</li>
        <li>
          FE: tours built or changed. DE: distances looked up; a setup that does not count them is not compared by them.
        </li>
      </ul>
    </Section>
  );
}
