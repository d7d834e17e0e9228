import { test } from "vitest";
import { libraryProject } from "../support/libraries.js";

const { lint, check } = libraryProject({
  strictRules: [
    "require-plain-data",
    "require-comparable-elements",
    "valid-comparator",
    "no-misused-container",
  ],
  files: {
    "node_modules/kit/package.json": { name: "kit", types: "index.d.ts" },
    "node_modules/kit/index.d.ts": `export interface Snapshot { jobs: { name: string; failure: Error | null }[]; seen?: Set<string> }
      export interface State<Failure> { failure: Failure | null }
      export declare function snapshot(): Snapshot;
      export declare function state(): State<Error>;
      export declare function stateOf<Failure>(): State<Failure>;
      export declare function watch(listener: (state: State<Error>) => void): void;
      export declare function index(): { byName: Map<string, number> };
      export declare class HttpError extends Error { status: number }
      export declare function get(url: string, options: { bytes: true }): ArrayBuffer;
      export declare function get(url: string, options?: { bytes?: false }): object;
      export declare class Table<Row> { find(): Promise<Row> }
      export declare const Column: () => (target: unknown, key: unknown) => void;
      export declare function connect(options: { prepare(init: RequestInit): RequestInit }): void;
      export declare const loose: { toJSON(): Record<string, any>; read(): Record<string, any> };
      export declare const typed: { toJSON(): { ids: Set<string> } };
      export declare function load<Row>(): Promise<Row[]>;`,
    "far.ts": `export const makeTags = () => new Set(["a"]);
      export const byRank = (a: { rank: number }, b: { rank: number }) => (a.rank > b.rank ? 1 : 0);
      export interface Options { logger?: { log(): void } }
      export const launch = (options: Options) => options.logger?.log();`,
  },
});

test("what a library's result may hold is only possible, and what it always holds is shown", () => {
  lint(`import { index, snapshot, state, watch } from "kit";
    JSON.stringify(snapshot()); //! emptied strict
    JSON.stringify(state()); //! errorEmptied strict
    const { failure } = state();
    JSON.stringify({ failure }); //! errorEmptied strict
    watch((each) => JSON.stringify(each)); //! errorEmptied strict
    JSON.stringify(index()); //! emptied`);
});

test("a library's result is shown if the project gave it the type", () => {
  lint(`import { load, stateOf } from "kit";
    JSON.stringify(stateOf<Error>()); //! errorEmptied
    JSON.stringify(await load<{ tags?: Set<string> }>()); //! emptied`);
});

test("what the project puts into a library's optional part is shown", () => {
  lint(`import { snapshot, type Snapshot } from "kit";
    const failed: Snapshot = { jobs: [{ name: "a", failure: new Error("x") }] };
    JSON.stringify(failed); //! errorEmptied
    const later = snapshot();
    later.seen = tags();
    JSON.stringify(later); //! emptied
    const save = (given: Snapshot) => JSON.stringify(given); //! emptied
    save({ jobs: [], seen: tags() });
    const fine: Snapshot = { jobs: [{ name: "a", failure: null }] };
    JSON.stringify(fine);`);
});

test("a serialiser's result is JSON whatever its type says", () => {
  lint(`import { index } from "kit"; JSON.stringify({ kept: index() });`, {
    settings: { models: { index: { container: "index", effect: "serializes" } } },
  });
});

test("a cast or a type argument does not show that a member is absent", () => {
  lint(`import { sortBy } from "lodash-es"; import { load } from "kit";
    interface Row { amount: number }
    declare const text: string, declared: Row[];
    const loaded = await load<Row>(), parsed: Row[] = JSON.parse(text), cast = JSON.parse(text) as Row[];
    sortBy(loaded, "slot"); //! missingKey strict
    sortBy(parsed, "slot"); //! missingKey strict
    sortBy(cast.filter(Boolean), "slot"); //! missingKey strict
    sortBy(loaded, "desc"); //! missingKey
    sortBy(declared, "slot"); //! missingKey
    sortBy([{ amount: 1 }], "slot"); //! missingKey`);
});

test("a branch that a value's tag rules out is not reported, but one for a missing value is", () => {
  lint(`declare const shape: { kind: "dot"; tags: Set<string> }, either: { kind: "dot" | "line"; tags: Set<string> };
    if (shape.kind !== "dot") JSON.stringify(shape);
    switch (shape.kind) { case "dot": break; default: JSON.stringify(shape); }
    if (either.kind !== "dot") JSON.stringify(either); //! emptied
    if (shape.kind === undefined) JSON.stringify({ tags: tags() }); //! emptied`);
});

test("MobX gives a collection a toJSON, but not one inside an instance", () =>
  check(`import { makeAutoObservable, observable } from "mobx";
    class Filters { chosen = tags(); constructor() { makeAutoObservable(this); } }
    class Bare { chosen = tags(); }
    works(() => JSON.stringify(observable({ chosen: tags() })), '{"chosen":["a"]}');
    works(() => JSON.stringify(new Filters()), '{"chosen":["a"]}');
    works(() => JSON.stringify({ chosen: new Filters().chosen }), '{"chosen":["a"]}');
    works(() => JSON.stringify(observable({ bare: new Bare() })), '{"bare":{"chosen":["a"]}}'); //! emptied`));

test("a change of form is shown by a use that trips, or by a receiver that cannot be seen", () => {
  lint(`declare const point: Point, keep: (point: Point) => void;
    structuredClone(point).length(); //! classLost
    keep(structuredClone(point)); //! classLost
    export const copy = structuredClone(point); //! classLost
    export const x = structuredClone(point).x; //! classLost strict`);
});

test("the listeners to an event are its receivers", () => {
  lint(`import type { Socket } from "socket.io"; import type { Socket as Client } from "socket.io-client";
    interface Down { tested: (row: { at: Date }) => void; used: (row: { at: Date }) => void; unheard: (row: { at: Date }) => void }
    declare const socket: Socket<{}, Down>, client: Client<Down, {}>;
    socket.emit("tested", { at: epoch() }); //! changed strict
    socket.emit("used", { at: epoch() }); //! changed "It goes wrong at"
    socket.emit("unheard", { at: epoch() }); //! changed
    client.on("tested", ({ at }) => new Date(at).getTime());
    function onUsed(row: { at: Date }) { return row.at.getTime(); }
    client.on("used", onUsed);`);
});

test("a message names an origin in another function or file, and no other", () => {
  lint(`import { byRank, makeTags } from "./far.js";
    JSON.stringify({ all: makeTags() }); //! emptied "far.ts:1."
    [{ rank: 1 }].sort(byRank); //! neverNegative "far.ts:2) never"`);
});

test("a comparator's report gives inputs that it misorders", () => {
  lint(`declare const rows: { rank?: number; size: number; name: string }[];
    rows.sort((a, b) => (a.size > b.size ? 1 : 0)); //! neverNegative "For two elements that differ in \`size\`, it returns 0 one way and a positive number the other."
    rows.sort((a, b) => (!a.rank || !b.rank ? 0 : a.rank - b.rank)); //! missingTies "For an element with no \`rank\` and any other, it returns 0 both ways."
    rows.sort((a, b) => (!a.rank ? -1 : !b.rank ? 1 : a.rank - b.rank)); //! bothMissingFirst strict "For two elements with no \`rank\`, it returns a negative number both ways."
    rows.sort((a, b) => (a.name === "top" ? -1 : a.name.localeCompare(b.name))); //! oneSided "and one that fails it, it returns a negative number both ways."
    rows.sort(() => Math.random() - 0.5); //! random strict`);
});

test("a test that changes no answer is not blamed", () => {
  lint(`declare const rows: { parts: string[]; kind: string }[], pinned: string[];
    const labelOf = (parts: string[], dotted: string[]) => (dotted.includes(parts[0]) ? parts.join(".") : parts.join("/"));
    const isPinned = (label: string) => pinned.includes(label);
    rows.sort((a, b) => (isPinned(labelOf(a.parts, [])) ? -1 : isPinned(labelOf(b.parts, [])) ? 1 : a.kind.includes("s") && !b.kind.includes("s") ? -1 : 1)); //! bothFirst strict`);
});

test("a team's own policy meets no condition", () => {
  lint(
    `declare function store<T>(value: T): void; declare const session: { socket?: WebSocket };
    store(session); //! emptied
    JSON.stringify(session); //! emptied strict`,
    { settings: { policies: { own: { container: "store", plain: "json" } } } },
  );
});

test("a copy that only goes to a library as `any` has no receiver that minds its form", () =>
  lint(`class Size { width = 1; double() { return this.width * 2; } }
    declare const size: Size; declare function draw(size: Size): void;
    const sent = JSON.parse(JSON.stringify(size)); //! classLost strict
    console.log(sent);
    draw(JSON.parse(JSON.stringify(size))); //! classLost`));

test("a promise that is claimed for parsed JSON does harm only if it is not awaited", () =>
  lint(`declare const text: string; declare function load(value: unknown): void;
    const parse = <T,>(): T => JSON.parse(text);
    export const start = async () => { load(await parse<Promise<{ id: string }>>()); }; //! claimed strict
    void parse<Promise<{ id: string }>>().then(load); //! claimed`));

test("what a library's untyped `toJSON` gives is JSON, whatever it is cast to", () =>
  lint(`import { loose, typed } from "kit";
    interface Index { ids: Set<string> }
    JSON.stringify(loose.toJSON() as Index);
    JSON.stringify(loose.read() as Index); //! emptied
    JSON.stringify(typed.toJSON()); //! emptied`));

test("a use of an entity that a library has loaded says nothing of one that was parsed", () =>
  lint(`import { Column, type Table } from "kit";
    class Site { @Column() syncedAt!: Date }
    class Team { @Column() createdAt!: Date }
    declare const text: string, sites: Table<Site>;
    export const cachedSite = (): Site => JSON.parse(text); //! claimed strict
    export const syncOf = (site: Site) => site.syncedAt.toISOString();
    export const status = async () => syncOf(await sites.find());
    export const cachedTeam = (): Team => JSON.parse(text); //! claimed
    export const ageOf = (team: Team) => team.createdAt.getTime();
    interface Draft { savedAt: Date }
    declare const drafts: Table<Draft>;
    export const cachedDraft = (): Draft => JSON.parse(text); //! claimed
    export const savedAt = async () => (await drafts.find()).savedAt.getTime();`));

test("a collection that an unseen method merely may return is only possible", () =>
  lint(`type Params = Record<string, string> | Map<string, string>;
    declare const hook: { params: Params; read(): Params };
    Object.entries(hook.read()); //! entries strict
    Object.entries(hook.params); //! entries`));

test("words and numbers are shown to be compared only if both are seen to get there", () =>
  lint(`declare const rows: { id: string | number; savedAt?: string }[];
    rows.sort((a, b) => (a.id < b.id ? -1 : a.id === b.id ? 0 : 1)); //! mixed strict
    rows.sort((a, b) => ((a.savedAt ?? 0) < (b.savedAt ?? 0) ? -1 : a.savedAt === b.savedAt ? 0 : 1)); //! mixed
    [1, "a", 2].sort((a, b) => (a < b ? -1 : a === b ? 0 : 1)); //! mixed`));

test("a member that a test of its key may leave out of a copy is only possible", () =>
  lint(`interface Entity { id: number; seen: Set<string> }
    export function chosen(entity: Entity) {
      const copy = {} as Entity;
      for (const key in entity) { if (key === "seen") continue; (copy as any)[key] = (entity as any)[key]; }
      return JSON.stringify(copy); //! emptied strict
    }
    export function whole(entity: Entity) {
      const copy = {} as Entity;
      for (const key in entity) (copy as any)[key] = (entity as any)[key];
      return JSON.stringify(copy); //! emptied
    }`));

test("a parsed value that a component keeps in its state has not gone out of sight", () =>
  lint(`import { useState } from "react";
    interface Period { name: string; start: Date }
    export const timeOf = (period: Period) => period.start.getTime();
    export function Title({ text }: { text: string }) {
      const [period] = useState(JSON.parse(text) as Period); //! claimed strict
      return period.name;
    }
    export function Start({ text }: { text: string }) {
      const [period] = useState(JSON.parse(text) as Period); //! claimed
      return period.start.getDay();
    }`));

test("a value is followed into the callback of lodash's map", () =>
  lint(`import map from "lodash/map.js";
    declare const text: string;
    type Row = Partial<{ at: Date }>;
    map(JSON.parse(text) as Required<Row>[], (row) => row.at.getTime()); //! claimed "\`getTime\`"`));

test("an optional object with methods is not shown to be in JSON by a use in another file", () =>
  lint(`import { launch, type Options } from "./far.js";
    declare const text: string;
    const options: Options = JSON.parse(text); //! claimed strict
    launch(options);`));

test("a library's class of errors may keep its message", () =>
  lint(`import { HttpError } from "kit";
    JSON.stringify(new HttpError()); //! errorEmptied strict
    JSON.stringify(new RangeError()); //! errorEmptied`));

test("an overload that only an `any` chose says nothing of a value", () =>
  lint(`import { get } from "kit";
    const load = (options?: any): any => get("/", options), loadBytes = (): any => get("/", { bytes: true });
    JSON.stringify(load());
    JSON.stringify(loadBytes()); //! emptied`));

test("a library is not shown to give a callback all that its type admits", () =>
  lint(`import { connect } from "kit";
    connect({ prepare: (init) => ({ headers: { ...init.headers } }) }); //! spread strict
    const prepare = (init: RequestInit) => ({ headers: { ...init.headers } }); //! spread strict
    connect({ prepare });
    export const open = (init: RequestInit) => ({ headers: { ...init.headers } }); //! spread`));

test("a member of a rest parameter is one argument", () =>
  lint(`function first(...args: unknown[]) { return JSON.stringify(args[0]); }
    first(tags(), 1); //! emptied
    first(1, tags());
    first(1, [tags()]);`));

test("a helper's test of a value counts under another name", () =>
  lint(`const isSet = (value: unknown): boolean => value instanceof Set;
    function show(args: unknown[]) { const value = args[0]; return isSet(value) ? "a set" : JSON.stringify(value); }
    show([tags()]);
    function write(args: unknown[]) { const value = args[0]; return typeof value === "string" ? value : JSON.stringify(value); }
    write([tags()]); //! emptied`));
