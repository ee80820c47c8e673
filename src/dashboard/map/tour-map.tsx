import { useEffect, useRef, useState } from "preact/hooks";
import type { JobStops, Tour } from "../../gen/types/roundsman/v1/solver.js";
import { useIsDark } from "../hooks/browser.js";
import { Drawing } from "./drawing.js";
import { followGestures, ZOOM_STEP } from "./gestures.js";

export function TourMap({ stops, tour }: { stops: JobStops; tour: Tour }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [drawing, setDrawing] = useState<Drawing>();
  const [hovered, setHovered] = useState("");
  const isDark = useIsDark();

  useEffect(() => {
    const made = new Drawing(canvas.current!, stops, setHovered);
    const gestures = new AbortController();
    followGestures(canvas.current!, made, gestures.signal);
    setDrawing(made);
    return () => {
      gestures.abort();
      made.close();
    };
  }, [stops]);

  // `isDark` is listed so that a change of theme repaints the tour.
  useEffect(() => drawing?.show(tour), [drawing, tour, isDark]);

  return (
    <section class="card map">
      <canvas ref={canvas} tabIndex={0} aria-label="The tour. Arrow keys pan, plus and minus zoom, and 0 shows all." />
      <output class="unseen" aria-label="Stop under the pointer">
        {hovered}
      </output>
      <div class="buttons">
        <button type="button" aria-label="Zoom in" onClick={() => drawing?.zoom(ZOOM_STEP)}>
          +
        </button>
        <button type="button" aria-label="Zoom out" onClick={() => drawing?.zoom(1 / ZOOM_STEP)}>
          −
        </button>
        <button type="button" onClick={() => drawing?.fit()}>
          Fit
        </button>
      </div>
    </section>
  );
}
