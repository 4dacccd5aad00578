// The map. Leaflet pans and zooms a plain plane; the projections are ours.

import { asFailure, el, find } from "../api.js";
import { redraw } from "../live.js";
import { coordinates } from "../words.js";
import { backdrop, closedAtPole, loadLand, loadRegions, regionsAt } from "./backdrop.js";
import { flat, middleMeridian, near, polar, suited, unwrapped } from "./projection.js";

/**
 * Each has a shape or a letter of its own, as well as a colour.
 * @type {Record<string, [mark: string, text: string]>}
 */
const SYMBOLS = {
  unconfirmed: ["", "Unconfirmed"],
  conflict: ["≠", "Conflict"],
  confirmed: ["", "Confirmed"],
  tracking: ["▲", "ELT(DT), latest"],
  cancelled: ["×", "Cancelled"],
  doppler_a: ["A", "Doppler A"],
  doppler_b: ["B", "Doppler B"],
  doa: ["D", "DOA"],
  encoded: ["E", "Encoded"],
  fix: ["", "Confirmed position"],
};
const SHAPES = { pair: "Doppler pair", ellipse: "Error ellipse", track: "Track" };
/** @type {Record<string, [text: string, projection: Geo.Projection]>} */
const VIEWS = { world: ["World", flat()], north: ["Arctic", polar(1)], south: ["Antarctic", polar(-1)] };
const RETRY_MILLISECONDS = 10_000;

/** @param {Geo.Feature} feature */
const pointsOf = (feature) => (feature.shape ? feature.points : [feature.point]);

/** @param {string} name */
function symbol(name) {
  return el("span", { class: `symbol symbol-${name}` }, SYMBOLS[name]?.[0] ?? "?");
}

export class Chart {
  #root;
  #map;
  #projection = flat();
  #meridian = 0;
  /** @type {Geo.Ground} */
  #ground = { land: [], regions: [], mcc: null };
  #groundLayer = L.layerGroup();
  #canvas = L.canvas({ pane: "tilePane", padding: 0.3 });
  /** @type {Geo.Feature[]} */
  #features = [];
  /** @type {Map<string, L.Polyline | L.Marker>} */
  #drawn = new Map();
  /** @type {{ (): void, isView?: boolean } | null} */
  #framing = () => this.view("world");

  /**
   * The root is what the `chart` macro of chart.html renders.
   * @param {HTMLElement} root
   */
  constructor(root) {
    this.#root = root;
    /** @param {L.LatLng} onPlane */
    const onEarth = (onPlane) => {
      const [longitude, latitude] = this.#projection.inverse(onPlane);
      return L.latLng(latitude, longitude);
    };
    /** @param {L.LatLng} from @param {L.LatLng} to */
    const distance = (from, to) => L.CRS.Earth.distance(onEarth(from), onEarth(to));
    this.#map = L.map(this.#part("canvas"), {
      crs: { ...L.CRS.Simple, distance },
      minZoom: -1,
      maxZoom: 13,
      zoomSnap: 0,
      zoomAnimation: false,
      trackResize: false,
      attributionControl: false,
    }).setView([0, 0], 1);
    this.#groundLayer.addTo(this.#map);
    this.#map.on("moveend", () => this.#followPan());
    /** @param {L.LeafletMouseEvent} event */
    const describe = ({ latlng }) => this.#describe(latlng);
    this.#map.on({ mousemove: describe, click: describe });
    // Once the operator has moved the map, nothing but their next command moves it again.
    for (const gesture of ["pointerdown", "wheel", "keydown"]) {
      this.#part("canvas").addEventListener(gesture, () => {
        this.#framing = null;
      }, true);
    }
    new ResizeObserver(() => {
      this.#map.invalidateSize({ animate: false });
      this.#framing?.();
    }).observe(this.#part("canvas"));
    this.#part("views").append(
      ...Object.entries(VIEWS).map(([name, [text]]) =>
        el("button", { type: "button", "data-view": name, onclick: () => this.view(name) }, text),
      ),
    );
    this.view("world");
    this.#loadGround();
  }

  /** @param {Api.Overview} status */
  setStatus({ mcc, map_is_stand_in }) {
    this.#part("stand-in").hidden = !map_is_stand_in;
    if (mcc === this.#ground.mcc) return;
    this.#ground.mcc = mcc;
    this.#drawGround();
  }

  addScale() {
    L.control.scale({ imperial: false, maxWidth: innerWidth / 10 }).addTo(this.#map);
  }

  /** @param {Geo.Feature[]} features */
  show(features) {
    this.#features = features;
    this.#drawFeatures();
    const used = new Set(features.map((feature) => feature.symbol ?? feature.shape));
    const symbols = Object.entries(SYMBOLS).filter(([name]) => used.has(name));
    const shapes = Object.entries({ ...SHAPES, ours: "Own service area" });
    redraw(
      this.#part("legend"),
      symbols.map(([name, [, text]]) => el("li", {}, symbol(name), text)),
      shapes
        .filter(([name]) => name === "ours" || used.has(name))
        .map(([name, text]) => el("li", {}, el("span", { class: `swatch swatch-${name}` }), text)),
    );
  }

  /** Whether the view is still the program's choice, and not the operator's. */
  get isFitted() {
    return this.#framing !== null && !this.#framing.isView;
  }

  /**
   * The whole world, or a polar cap.
   * @param {string} name
   */
  view(name) {
    this.#use(VIEWS[name][1], 0);
    const [y, x] = name === "world" ? [90, 180] : [38, 38];
    this.#map.fitBounds([[-y, -x], [y, x]], { animate: false });
    this.#framing = Object.assign(() => this.view(name), { isView: true });
  }

  /** @param {Geo.Feature[]} features */
  fit(features) {
    const points = features.flatMap(pointsOf);
    if (!points.length) return;
    const meridian = middleMeridian(points);
    this.#use(suited(points), meridian);
    const plane = points.map(([x, y]) => this.#projection.forward([near(x, meridian), y]));
    const margin = this.#map.getSize().multiplyBy(0.12);
    this.#map.fitBounds(plane, { animate: false, padding: margin, maxZoom: 9 });
    this.#framing = () => this.fit(features);
  }

  /** @param {string} name */
  #part(name) {
    return find(this.#root, `.chart-${name}`);
  }

  /** @param {Geo.Projection} projection @param {number} meridian */
  #use(projection, meridian) {
    const isNew = projection.key !== this.#projection.key;
    [this.#projection, this.#meridian] = [projection, meridian];
    for (const button of this.#part("views").querySelectorAll("[data-view]")) {
      button.setAttribute("aria-pressed", String(button.getAttribute("data-view") === projection.name));
    }
    if (isNew) this.#drawGround();
    this.#drawFeatures();
  }

  async #loadGround() {
    try {
      if (!this.#ground.land.length) this.#ground.land = await loadLand();
      this.#ground.regions = await loadRegions();
      redraw(this.#part("readout"));
      this.#root.dataset.loaded = "";
    } catch (error) {
      redraw(this.#part("readout"), `The map is incomplete. ${asFailure(error).message}`);
      setTimeout(() => this.#loadGround(), RETRY_MILLISECONDS);
    }
    this.#drawGround();
  }

  #drawGround() {
    this.#groundLayer.clearLayers();
    for (const layer of backdrop(this.#projection, this.#ground, this.#canvas)) {
      this.#groundLayer.addLayer(layer);
    }
  }

  /** The flat map repeats, so each alert is drawn on the copy that is in view. */
  #followPan() {
    if (this.#projection.pole) return;
    const [longitude, latitude] = this.#projection.inverse(this.#map.getCenter());
    if (Math.abs(longitude) > 270) {
      const home = this.#projection.forward([near(longitude, 0), latitude]);
      this.#map.setView(home, this.#map.getZoom(), { animate: false });
      return;
    }
    this.#meridian = longitude;
    this.#drawFeatures();
  }

  #drawFeatures() {
    const stale = this.#drawn;
    this.#drawn = new Map();
    for (const feature of this.#features) {
      let points = unwrapped(pointsOf(feature), this.#meridian);
      if (feature.shape === "ellipse" && !this.#projection.pole) points = closedAtPole(points);
      const plane = points.map(this.#projection.forward);
      // A marker that is unchanged is kept, and so is its keyboard focus.
      const key = `${feature.key} ${feature.symbol} ${feature.title}`;
      const layer = stale.get(key) ?? this.#layerFor(feature, plane).addTo(this.#map);
      stale.delete(key);
      if (layer instanceof L.Polyline) layer.setLatLngs(plane);
      else layer.setLatLng(plane[0]);
      this.#drawn.set(key, layer);
    }
    for (const layer of stale.values()) layer.remove();
  }

  /** @param {Geo.Feature} feature @param {L.LatLngTuple[]} plane */
  #layerFor(feature, plane) {
    if (feature.shape) return L.polyline(plane, { className: `shape-${feature.shape}`, interactive: false });
    const { symbol: name, title, onclick } = feature;
    const icon = L.divIcon({ html: symbol(name), className: "marker", iconSize: undefined });
    const zIndexOffset = { fix: -1000, tracking: 1000 }[name] ?? 0;
    const marker = L.marker(plane[0], { icon, title, zIndexOffset, keyboard: Boolean(onclick) });
    if (!onclick) return marker;
    return marker.on("click", () => onclick()).on("keypress", ({ originalEvent }) => {
      if (originalEvent.key === "Enter") onclick();
    });
  }

  /** @param {L.LatLng} place */
  #describe(place) {
    const [x, latitude] = this.#projection.inverse(place);
    if (Math.abs(latitude) > 90) return redraw(this.#part("readout"));
    const longitude = near(x, 0);
    const areas = regionsAt(this.#ground.regions, [longitude, latitude]).map(
      ({ region, spoc, mccs }) => `${spoc ?? region} (${[mccs].flat().join(", ")})`,
    );
    redraw(this.#part("readout"), [coordinates({ latitude, longitude }), ...areas].join(" · "));
  }
}
