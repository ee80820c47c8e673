import L from "leaflet";
import type { LatLon } from "../../formats/polyline.js";

export interface Pin {
  readonly at: LatLon;
  /** What stands in the pin, such as its number. */
  readonly sign: string;
  readonly name: string;
  /** CSS classes. */
  readonly look: string;
  readonly onClick?: () => void;
}

const ARROW_GAP_PIXELS = 90;
const PIN_PIXELS = 26;
const CLOSEST_FIT_ZOOM = 17;

/** Leaflet takes a string for HTML, so every text goes to it in an element. */
const elementOf = (text: string) => Object.assign(document.createElement("span"), { textContent: text });

/** A Leaflet map of one route. */
export class Streets {
  readonly map: L.Map;
  private readonly line = L.polyline([], { className: "route", interactive: false });
  private readonly walks = L.polyline([], { className: "walk", interactive: false });
  private readonly arrows = L.layerGroup();
  private readonly pins = L.layerGroup();

  /** Longitudes are drawn within half a turn of `middleLon`, so that a route may cross the antimeridian. */
  constructor(
    holder: HTMLElement,
    private readonly middleLon: number,
  ) {
    this.map = L.map(holder, { zoomSnap: 0.25, maxZoom: 19, zoomAnimation: false, attributionControl: false });
    this.map.setView([0, middleLon], 1).on("moveend", () => this.drawArrows());
    for (const layer of [this.line, this.walks, this.arrows, this.pins]) layer.addTo(this.map);
    L.control.scale({ imperial: false }).addTo(this.map);
  }

  showTiles(url: string, credit: string): void {
    // Public tile servers refuse a page that does not say where it is from.
    L.tileLayer(url, { maxZoom: 19, referrerPolicy: "origin" }).addTo(this.map);
    if (credit !== "") L.control.attribution({ prefix: elementOf(credit).innerHTML }).addTo(this.map);
  }

  fit(places: readonly LatLon[]): void {
    const bounds = L.latLngBounds(places.map((place) => this.near(place)));
    this.map.invalidateSize().fitBounds(bounds, { padding: [44, 44], maxZoom: CLOSEST_FIT_ZOOM, animate: false });
  }

  reveal(place: LatLon): void {
    this.map.panInside(this.near(place), { padding: [40, 40], animate: false });
  }

  showLine(line: readonly LatLon[], isStraight: boolean): void {
    this.line.setLatLngs(line.map((place) => this.near(place))).setStyle({ dashArray: isStraight ? "7 7" : "" });
    this.drawArrows();
  }

  /** Joins each stop to where the vehicle stands for it. */
  showWalks(walks: readonly (readonly LatLon[])[]): void {
    this.walks.setLatLngs(walks.map((ends) => ends.map((place) => this.near(place))));
  }

  showPins(pins: readonly Pin[]): void {
    this.pins.clearLayers();
    for (const { at, sign, name, look, onClick } of pins) {
      const isSelected = look.includes("selected");
      const icon = L.divIcon({ html: elementOf(sign), className: `pin ${look}`, iconSize: [PIN_PIXELS, PIN_PIXELS] });
      // The timeline and the table select by keyboard, without a tab stop for every pin.
      L.marker(this.near(at), { icon, keyboard: false, zIndexOffset: isSelected ? 2000 : 1000 })
        .bindTooltip(elementOf(name), { permanent: isSelected, direction: "top", offset: [0, -PIN_PIXELS / 2] })
        .on("click", () => onClick?.())
        .addTo(this.pins);
    }
  }

  private near([lat, lon]: LatLon): L.LatLng {
    return L.latLng(lat, lon - 360 * Math.round((lon - this.middleLon) / 360));
  }

  private drawArrows(): void {
    const { map } = this;
    this.arrows.clearLayers();
    const points = (this.line.getLatLngs() as L.LatLng[]).map((place) => map.project(place));
    let untilNext = ARROW_GAP_PIXELS / 2;
    for (let at = 1; at < points.length; at++) {
      const [from, to] = L.LineUtil.clipSegment(points[at - 1]!, points[at]!, map.getPixelBounds()) || [];
      if (from === undefined || to === undefined) continue;
      const [leg, length] = [to.subtract(from), from.distanceTo(to)];
      for (; untilNext < length; untilNext += ARROW_GAP_PIXELS) {
        const head = document.createElement("i");
        head.style.rotate = `${Math.atan2(leg.y, leg.x)}rad`;
        const icon = L.divIcon({ html: head, className: "arrow", iconSize: [12, 12] });
        const place = map.unproject(from.add(leg.multiplyBy(untilNext / length)));
        L.marker(place, { icon, interactive: false, keyboard: false }).addTo(this.arrows);
      }
      untilNext -= length;
    }
  }
}
