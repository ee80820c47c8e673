import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";

const DARK = matchMedia("(prefers-color-scheme: dark)");

const readHash = () => location.hash;
const readDark = () => DARK.matches;

function useReading<Value>(target: EventTarget, event: string, read: () => Value): Value {
  const [value, setValue] = useState(read);
  useLayoutEffect(() => {
    const update = () => setValue(read());
    target.addEventListener(event, update);
    return () => target.removeEventListener(event, update);
  }, [target, event, read]);
  return value;
}

export const useHash = () => useReading(window, "hashchange", readHash);

/** For canvases, which must be redrawn when the theme changes. */
export const useIsDark = () => useReading(DARK, "change", readDark);

export const themeColour = (name: string) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · Roundsman`;
  }, [title]);
}

export function useWidth(element: RefObject<HTMLElement | null>): number {
  const [width, setWidth] = useState(0);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWidth(Math.floor(entry!.contentRect.width)));
    observer.observe(element.current!);
    return () => observer.disconnect();
  }, [element]);
  return width;
}
