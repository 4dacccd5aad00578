// The API, as `Api.OpenSite` and so on. The records come from its schema, at each `make lint`.

import type { FeatureCollection, MultiPolygon } from "geojson";
import type { GeometryCollection, Topology } from "topojson-specification";
import type { paths } from "./generated.js";

export * from "./generated.js";
export as namespace Api;

export type Method = "GET" | "POST" | "PATCH" | "DELETE";

/** The addresses that take the method. */
export type Path<M extends Method> = Route<M>["path"];

/** The body of a successful answer. */
export type Answer<M extends Method, P> = Matching<Route<M>, P>;

/** What `get` and `send` throw has a `status`, which is 0 with no answer. */
export type Failure = Error & { status?: number; body?: unknown };

export interface RegionProperties {
  region: string;
  spoc: string;
  mccs: string[];
}

/** As much of JSON Schema as the commands use. */
export interface JsonSchema {
  type?: string;
  format?: string;
  description?: string;
  default?: unknown;
  enum?: (string | number)[];
  items?: JsonSchema;
  anyOf?: JsonSchema[];
  required?: string[];
  properties?: Record<string, JsonSchema>;
  $ref?: string;
  $defs?: Record<string, JsonSchema>;
}

/** What the schema does not describe. */
interface Files {
  "/api/map/regions": FeatureCollection<MultiPolygon, RegionProperties>;
  "/static/vendor/world-atlas/land-50m.json": Topology<{ land: GeometryCollection }>;
}

type Route<M extends Method> =
  | { [P in keyof paths]: Operation<P, paths[P][Lowercase<M>]> }[Exclude<keyof paths, keyof Files>]
  | (M extends "GET" ? { [P in keyof Files]: { path: P; answer: Files[P] } }[keyof Files] : never);

type Operation<P, Described> = Described extends { responses: infer R }
  ? { path: Filled<P>; answer: Json<R[keyof R & (200 | 201)]> }
  : never;

type Filled<P> = P extends `${infer Head}{${string}}${infer Tail}` ? `${Head}${string}${Filled<Tail>}` : P;

type Json<Response> = Response extends { content: { "application/json": infer Body } } ? Body : unknown;

type Matching<R, P> = R extends { path: infer Pattern; answer: infer A } ? (P extends Pattern ? A : never) : never;
