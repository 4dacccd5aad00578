// What any page's script may name without an import.

/** What `el`, `fill` and `redraw` take. Not `true`, which would be shown as a word. */
type Child = Node | string | number | false | null | undefined | Child[];

type Attributes = Record<string, string | number | boolean | null | undefined | ((event: MouseEvent) => unknown)>;

/** The parameters of an address. */
type Query = Record<string, string | number | boolean | null | undefined>;

/** Loaded by a script tag, as is Leaflet's `L`. */
declare const topojson: typeof import("topojson-client");
