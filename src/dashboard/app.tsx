import { useHash } from "./hooks/browser.js";
import logo from "./logo.svg";
import { SessionContext, useSessionState } from "./session.js";
import { JobView } from "./views/job.js";
import { JobsView } from "./views/jobs.js";
import { KeyView } from "./views/key.js";
import { PlanView } from "./views/plan.js";
import { RaceView } from "./views/race.js";
import { RaceSetUp } from "./views/race-set-up.js";

const TABS = [
  ["", "Plan"],
  ["jobs", "Jobs"],
  ["race", "Race"],
];

export function App() {
  const [tab = "", ids = ""] = useHash().split("/").slice(1);
  const { session, access, setKey } = useSessionState();
  return (
    <SessionContext value={session}>
      <header class="top">
        <a class="brand" href="#/" aria-label="Roundsman">
          <img src={logo} alt="" width={26} height={26} />
          <span>Roundsman</span>
        </a>
        <nav aria-label="Views">
          {TABS.map(([name, label]) => (
            <a key={name} href={`#/${name}`} aria-current={name === tab ? "page" : undefined}>
              {label}
            </a>
          ))}
          <a href="docs">API</a>
        </nav>
        {session.hasKey && access === "open" && (
          <button type="button" class="quiet" onClick={() => setKey("")}>
            Forget key
          </button>
        )}
      </header>
      <div role="status">{!session.isOnline && <p class="offline">The connection is lost. Reconnecting…</p>}</div>
      <main>
        {access === "open" && <View key={`${tab}/${ids}`} tab={tab} ids={ids} />}
        {typeof access === "object" && <KeyView refusal={access.refusal} onKey={setKey} />}
      </main>
    </SessionContext>
  );
}

function View({ tab, ids }: { tab: string; ids: string }) {
  if (tab === "jobs") return ids === "" ? <JobsView /> : <JobView id={ids} />;
  if (tab === "race") return ids === "" ? <RaceSetUp /> : <RaceView ids={ids.split(",")} />;
  return <PlanView />;
}
