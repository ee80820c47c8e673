import { useHash } from "./hooks/browser.js";
import logo from "./logo.svg";
import { SessionContext, useSessionState } from "./session.js";
import { JobView } from "./views/job.js";
import { JobsView } from "./views/jobs.js";
import { KeyView } from "./views/key.js";
import { RaceView } from "./views/race.js";
import { RaceSetUp, TryView } from "./views/start.js";

const TABS = [
  ["", "Try it"],
  ["jobs", "Jobs"],
  ["race", "Race"],
];

export function App() {
  const [tab = "", ids = ""] = useHash().split("/").slice(1);
  const { session, access, hasKey, setKey } = useSessionState();
  return (
    <SessionContext value={session}>
      <header class="top">
        <a class="brand" href="#/">
          <img src={logo} alt="" width={26} height={26} />
          <span>Roundsman</span>
        </a>
        <nav aria-label="Views">
          {TABS.map(([name, label]) => (
            <a key={name} href={`#/${name}`} aria-current={name === tab ? "page" : undefined}>
              {label}
            </a>
          ))}
        </nav>
        {hasKey && access === "open" && (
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
  return <TryView />;
}
