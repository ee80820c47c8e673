import { decode } from "@googlemaps/polyline-codec";
import { useEffect, useRef, useState } from "preact/hooks";
import type { LatLon } from "../../formats/polyline.js";
import type { Job, Stop } from "../../gen/types/roundsman/v1/solver.js";
import { hasEnded } from "../../job-state.js";
import type { Changes } from "../day/changes.js";
import { type Day, violationsAt } from "../day/day.js";
import { useLoaded } from "../hooks/loading.js";
import { useSession } from "../session.js";
import { labelOf } from "../words.js";
import { type Pin, Streets } from "./streets.js";

interface Props {
  readonly job: Job;
  readonly day: Day;
  readonly changes: Changes;
  /** Set while a click on the map adds a stop. */
  readonly onPlace: ((lat: number, lon: number) => void) | undefined;
}

const POLYLINE_DECIMALS = 6;

const placeOf = ({ lat, lon }: Pick<Stop, "lat" | "lon">): LatLon => [lat!, lon!];

function pinsOf({ jobStops, tour, selected, select }: Day, { added, dropped }: Changes): Pin[] {
  const pins = jobStops.stops.map((stop, index): Pin => {
    const place = tour.order.indexOf(index);
    const looks = {
      first: place === 0,
      "left-out": place === -1,
      late: violationsAt(tour, index).length > 0,
      dropped: dropped.includes(index),
      selected: index === selected,
    };
    return {
      at: placeOf(stop),
      sign: place === -1 ? "×" : `${place + 1}`,
      name: labelOf(jobStops.stops, index),
      look: Object.entries(looks)
        .flatMap(([look, applies]) => (applies ? look : []))
        .join(" "),
      onClick: () => select(index),
    };
  });
  return [...pins, ...added.map((stop) => ({ at: placeOf(stop), sign: "+", name: stop.id, look: "added" }))];
}

/** The way along the streets, once it is known. A job that did not ask for it gets it through a download. */
function useWay(job: Job, { jobStops, tour }: Day): LatLon[] | undefined {
  const { client } = useSession();
  const isOnRoads = jobStops.legs === "ROADS" && hasEnded(job);
  const load = async (signal: AbortSignal) => {
    if (!isOnRoads) return undefined;
    if (tour.polyline !== "") return decode(tour.polyline, POLYLINE_DECIMALS);
    const file = await client.downloadTour(job.id, "geojson", { infeasible: true, signal });
    const { features } = JSON.parse(await file.text()) as GeoJSON.FeatureCollection;
    const line = features.map(({ geometry }) => geometry).find(({ type }) => type === "LineString");
    return (line as GeoJSON.LineString | undefined)?.coordinates.map(([lon, lat]): LatLon => [lat!, lon!]);
  };
  return useLoaded(load, [client, isOnRoads, tour.polyline]).value;
}

export function StreetMap({ job, day, changes, onPlace }: Props) {
  const { basemapUrl = "", basemapCredit = "" } = useSession().status ?? {};
  const { jobStops, tour, selected } = day;
  const { stops, open } = jobStops;
  const holder = useRef<HTMLDivElement>(null);
  const [streets, setStreets] = useState<Streets>();
  const way = useWay(job, day);
  const fit = () => streets?.fit([...stops.map(placeOf), ...(way ?? [])]);

  useEffect(() => {
    const made = new Streets(holder.current!, stops[0]!.lon!);
    const resizing = new ResizeObserver(() => made.map.invalidateSize());
    resizing.observe(holder.current!);
    setStreets(made);
    return () => {
      resizing.disconnect();
      made.map.remove();
    };
  }, [stops]);
  useEffect(fit, [streets, way]);
  useEffect(() => {
    if (basemapUrl !== "") streets?.showTiles(basemapUrl, basemapCredit);
  }, [streets, basemapUrl, basemapCredit]);
  useEffect(() => {
    const driven = open ? tour.order : [...tour.order, tour.order[0]!];
    streets?.showLine(way ?? driven.map((stop) => placeOf(stops[stop]!)), way === undefined);
    streets?.showWalks(
      tour.visits.flatMap(({ roadLat: lat, roadLon: lon }, place) =>
        lat === undefined ? [] : [[placeOf(stops[tour.order[place]!]!), placeOf({ lat, lon })]],
      ),
    );
  }, [streets, tour, way]);
  useEffect(() => streets?.showPins(pinsOf(day, changes)), [streets, tour, selected, changes]);
  useEffect(() => {
    if (selected !== undefined) streets?.reveal(placeOf(stops[selected]!));
  }, [streets, selected]);

  useEffect(() => {
    if (streets === undefined || onPlace === undefined) return;
    const { map } = streets;
    const place = (at: L.LatLng) => onPlace(at.lat, at.wrap().lng);
    const handlers: L.LeafletEventHandlerFnMap = {
      click: ({ latlng }) => place(latlng),
      keydown: ({ originalEvent }) => originalEvent.key === "Enter" && place(map.getCenter()),
    };
    map.on(handlers);
    return () => void map.off(handlers);
  }, [streets, onPlace]);
  useEffect(() => {
    if (onPlace !== undefined) holder.current!.focus();
  }, [onPlace === undefined]);

  return (
    <div class={`card map ${onPlace ? "placing" : ""}`}>
      <section ref={holder} aria-label="Map of the route. Arrow keys pan, and plus and minus zoom." />
      <div class="buttons">
        <button type="button" onClick={fit}>
          Fit
        </button>
      </div>
    </div>
  );
}
