import { useState } from "preact/hooks";
import type { Submission } from "../../client/submission.js";
import { useLoaded } from "../hooks/loading.js";
import { useSession } from "../session.js";
import { curlOf } from "./curl-command.js";

export function Curl({ submission }: { submission: Submission }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>This request as a curl command</summary>
      {isOpen && <Command submission={submission} />}
    </details>
  );
}

function Command({ submission }: { submission: Submission }) {
  const { hasKey } = useSession();
  const { value = "" } = useLoaded(() => curlOf(submission, new URL(".", location.href), hasKey), [submission, hasKey]);
  return (
    <textarea
      readOnly
      rows={5}
      aria-label="The curl command"
      value={value}
      onFocus={({ currentTarget }) => currentTarget.select()}
    />
  );
}
