import { createContext } from "preact";
import { useContext, useEffect, useMemo, useState } from "preact/hooks";
import { RoundsmanClient } from "../client/client.js";
import { RoundsmanError } from "../client/error.js";
import type { ServiceStatus } from "../gen/types/roundsman/v1/solver.js";
import { repeatUntilDone } from "./hooks/repeat.js";

/** The API key's name in session storage, which keeps it for this tab alone. The key is sent only in a header. */
const KEY_ITEM = "roundsman-key";
const STATUS_EVERY_MS = 1500;
const PATIENCE_MS = 5000;

export interface Session {
  readonly client: RoundsmanClient;
  readonly status: ServiceStatus | undefined;
  readonly isOnline: boolean;
  readonly hasKey: boolean;
}

type Access = "unknown" | "open" | { readonly refusal: string | undefined };

export const isNoAnswer = (error: unknown) => error instanceof RoundsmanError && error.reason === "NO_ANSWER";

export const SessionContext = createContext<Session | undefined>(undefined);
export const useSession = () => useContext(SessionContext)!;

/** Polls the service's status, which tells whether it is reachable, whether it accepts the key, and how busy it is. */
export function useSessionState() {
  const [credential, setCredential] = useState({ key: sessionStorage.getItem(KEY_ITEM) ?? "" });
  const [access, setAccess] = useState<Access>("unknown");
  const [status, setStatus] = useState<ServiceStatus>();
  const [isOnline, setOnline] = useState(true);
  const client = useMemo(() => new RoundsmanClient(new URL(".", location.href).href, credential), [credential]);

  useEffect(() => {
    let mayCall = credential.key !== "";
    const look = async (stop: AbortSignal): Promise<Access> => {
      const signal = AbortSignal.any([stop, AbortSignal.timeout(PATIENCE_MS)]);
      mayCall ||= !(await client.needsKey({ signal }));
      if (!mayCall) return { refusal: undefined };
      try {
        setStatus(await client.getStatus({ signal }));
      } catch (error) {
        if (!(error instanceof RoundsmanError) || isNoAnswer(error)) throw error;
        if (error.status === "UNAUTHENTICATED") return { refusal: error.message };
        setStatus(undefined);
      }
      return "open";
    };
    return repeatUntilDone(STATUS_EVERY_MS, async (stop) => {
      const found = await look(stop).catch(() => undefined);
      if (stop.aborted) return true;
      setOnline(found !== undefined);
      if (found !== undefined) setAccess(found);
      return typeof found === "object";
    });
  }, [client, credential]);

  const setKey = (key: string) => {
    sessionStorage.setItem(KEY_ITEM, key);
    setAccess("unknown");
    setCredential({ key });
  };
  const hasKey = credential.key !== "";
  const session = useMemo(() => ({ client, status, isOnline, hasKey }), [client, status, isOnline, hasKey]);
  return { session, access, setKey };
}
