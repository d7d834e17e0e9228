import { test } from "vitest";
import { CURRENT } from "../support/folders.js";
import { libraryProject } from "../support/libraries.js";

const compilerOptions = { module: "preserve", experimentalDecorators: true };
const { check, lint } = libraryProject({
  compilerOptions,
  strictRules: ["require-plain-data", "require-comparable-elements", "no-misused-container"],
  files: { "src/routes/+page.server.ts": "" },
});
const current = libraryProject({ home: CURRENT, compilerOptions });
const plain = libraryProject({ compilerOptions, strictRules: null });

test("a sort key that no element has", () =>
  check(`import _ from "lodash";
    const songs = [{ title: "b", artistName: "x" }, { title: "a", artistName: "w" }], loose: Record<string, string>[] = songs;
    works(() => _.orderBy(songs, ["artist"])[0].title, "a"); //! missingKey => artistName
    works(() => _.sortBy(songs.toReversed(), "title", "DESC")[0].title, "b"); //! missingKey "A direction is not a key"
    works(() => Object.keys(_.keyBy(songs, "name")), ["b", "a"]); //! missingKey
    works(() => _.orderBy(loose, ["title"])[0].title, "a");
    works(() => Object.keys(_.keyBy(songs as { title: string }[], "artistName")), ["x", "w"]);`));

test("js-joda refuses `<`", () =>
  check(`import { LocalDate } from "@js-joda/core";
    const [early, late] = [LocalDate.of(2020, 1, 1), LocalDate.of(2021, 1, 1)];
    works(() => early < late, true); //! throwsOnCompare
    works(() => early.isBefore(late), true);`));

test("Vue's proxies", () =>
  check(`import { markRaw, reactive, ref, shallowRef, toRaw } from "vue";
    class Counter { #count = 1; read() { return this.#count; } }
    const form = reactive({ address: { city: "a" } });
    works(() => ref(new Counter()).value.read(), 1); //! proxied
    works(() => shallowRef(new Counter()).value.read(), 1);
    works(() => reactive({ counter: markRaw(new Counter()) }).counter.read(), 1);
    works(() => reactive({ box: markRaw({ counter: new Counter() }) }).box.counter.read(), 1);
    works(() => structuredClone(form).address.city, "a"); //! proxy
    works(() => structuredClone(toRaw(form)).address.city, "a");`));

test("MobX's proxies", () =>
  check(`import { observable, toJS } from "mobx";
    const state = observable({ n: 1 });
    works(() => structuredClone(state).n, 1); //! proxy
    works(() => structuredClone(toJS(state)).n, 1);`));

test("Immer's drafts", async () => {
  const code = `import { produce } from "immer";
    works(() => produce({ tags: tags() }, (draft) => { draft.tags.add("b"); }).tags.size, 2);`;
  await check(`${code} //! throws`);
  await check(`import { enableMapSet } from "immer"; enableMapSet(); ${code}`);
});

test("remeda's clone", () =>
  check(`import { clone } from "remeda";
    works(() => clone({ point: new Point() }).point.length(), 3); //! classLost
    works(() => clone({ at: epoch() }).at.getTime(), 0);`));

test("a function that is given to a state's setter is called", () =>
  lint(`import { useState } from "react";
    export function useAction(act: () => void) {
      const [, setAction] = useState<(() => void) | undefined>();
      setAction(act); //! calledAsUpdater
      setAction(() => act);
    }`));

test("queues, stores and pages", () =>
  lint(`import Bull from "bull";
    import type { Table } from "dexie";
    import type { Page } from "playwright-core";
    import type { Page as Tab } from "puppeteer-core";
    import { defineStore } from "pinia";
    import "pinia-plugin-persistedstate";
    declare const table: Table<{ id: number; run?: () => void }>, page: Page, tab: Tab;
    new Bull<{ at: Date }>("mail").add({ at: epoch() }); //! changed
    table.put({ id: 1, run() {} }); //! throws
    page.evaluate((given) => given.size, tags()); //! emptied
    page.evaluate((given) => given.getTime(), epoch());
    tab.evaluate((given) => given.getTime(), epoch()); //! changed
    defineStore("kept", { state: () => ({ tags: tags() }), persist: true }); //! emptied
    defineStore("passing", { state: () => ({ tags: tags() }) });`));

test("SWR's fetcher", () =>
  lint(`import useSWR from "swr";
    export function useDue() {
      const { data } = useSWR<{ due: Date }>("/loan", (url: string) => fetch(url).then((reply) => reply.json())); //! claimed
      return data?.due.getTime();
    }`));

test("SvelteKit's load", () =>
  lint(
    `import type { ServerLoad } from "@sveltejs/kit";
    export const load: ServerLoad = () => ({ at: epoch(), tags: tags(), point: new Point() }); //! throws "point"`,
    { name: "src/routes/+page.server.ts" },
  ));

test("the current majors of clients", () =>
  current.lint(`import ky from "ky";
    import got from "got";
    (await ky.get("/").json<{ due: Date }>()).due.getTime(); //! claimed
    (await got.get("/").json<{ due: Date }>()).due.getTime(); //! claimed
    ky.post("/", { json: { tags: tags() } }); //! emptied
    got.post("/", { json: { tags: tags() } }); //! emptied`));

test("Inngest 4, and its middleware", () => {
  const code = (options) => `import { Inngest } from "inngest";
    const inngest = new Inngest({ id: "a"${options} });
    inngest.createFunction({ id: "b" }, ({ step }) => step.run("c", () => tags()));`;
  current.lint(`${code("")} //! emptied`);
  current.lint(`${code(", middleware: []")} //! emptied`);
  current.lint(`${code(", middleware: [Lists]")} declare const Lists: never;`);
});

test("react-navigation", () => {
  lint(`import type { NavigationProp } from "@react-navigation/core";
    declare const navigation: NavigationProp<{ Day: { at: Date }; Pick: { onPick: () => void }; Item: { id: number } }>;
    navigation.navigate("Item", { id: 1 });
    navigation.navigate("Day", { at: epoch() }); //! notPlain strict
    navigation.navigate("Pick", { onPick() {} }); //! notPlain strict`);
  lint(`import type { NavigationProp } from "@react-navigation/core";
    declare const navigation: NavigationProp<{ Pick: { onPick: () => void } }>, LogBox: { ignoreLogs(texts: string[]): void };
    LogBox.ignoreLogs(["Non-serializable values were found in the navigation state"]);
    navigation.navigate("Pick", { onPick() {} });`);
});

test("SvelteKit's generated aliases", () =>
  plain.lint(`import type { ServerLoad } from "@sveltejs/kit";
    class P { x = 1; len() { return this.x; } }
    type PageServerLoad = ServerLoad<{ id: string }>;
    export const l4: PageServerLoad = async () => ({ p: new P() }); //! throws
    export const l5 = (async () => ({ p: new P() })) satisfies PageServerLoad; //! throws`));

test("Pinia's choice of members", () =>
  plain.lint(`import { defineStore } from "pinia";
    import "pinia-plugin-persistedstate";
    import { ref } from "vue";
    export const s1 = defineStore("a", () => { const at = ref(new Date()); const go = () => 1; return { at, go }; }, { persist: true }); //! changed
    export const s2 = defineStore("b", { state: () => ({ s: new Set<string>() }), persist: { key: "x" } }); //! emptied
    export const s3 = defineStore("c", { state: () => ({ s: new Set<string>(), n: 1 }), persist: { pick: ["n"] } });
    export const s4 = defineStore("d", { state: () => ({ s: new Set<string>() }) });
    export const s5 = defineStore("e", { state: () => ({ s: new Set<string>(), n: 1 }), persist: { pick: ["s"] } }); //! emptied
    export const s6 = defineStore("f", { state: () => ({ s: new Set<string>() }), persist: false });`));

test("a browser's page gets the fields of an instance", () =>
  plain.lint(`import type { Page } from "playwright-core";
    import type { Page as PPage } from "puppeteer-core";
    class P { x = 1; len() { return this.x; } }
    export async function pw(page: Page, pp: PPage, el: Set<string>) {
      await page.evaluate((s) => s.size, el); //! emptied
      await page.evaluate((s) => s.f(), { f() {} }); //! throws
      await page.evaluate((d) => d.getTime(), new Date());
      await page.evaluate((p) => p.len(), new P()); //! classLost
      const m = await page.evaluate(() => new Map<string, number>()); //! emptied
      await page.locator("a").evaluateAll((_, s) => s.size, el); //! emptied
      await page.addInitScript((s) => s.size, el); //! emptied
      await pp.evaluate((d) => d.getTime(), new Date()); //! changed
      await pp.evaluate((s) => s.size, el); //! emptied
      await pp.evaluateOnNewDocument((s) => s.size, el); //! emptied
      m.size;
    await page.evaluate((p) => p.x, new P());
    }`));

test("interceptors that hand on what `next` gives", () =>
  plain.lint(`import { HttpClient, httpResource, provideHttpClient, withInterceptors, type HttpInterceptorFn } from "@angular/common/http";
    import { catchError, switchMap, throwError, of, tap, from, map, type Observable } from "rxjs";
    const auth: HttpInterceptorFn = (req, next) => from(Promise.resolve("t")).pipe(switchMap((t) => next(req.clone({ setHeaders: { a: t } }))));
    const errors: HttpInterceptorFn = (req, next) => { if (req.url.includes("x")) return next(req); const out = next(req); return out.pipe(tap({ error: (e) => console.error(e) }), catchError((e) => throwError(() => e))); };
    export const providers = [provideHttpClient(withInterceptors([auth, errors]))];
    export function a(http: HttpClient, f: File) {
      http.get<{ at: Date }>("/a").subscribe((x) => x.at.getTime()); //! claimed
      http.post("/a", { s: new Set() }); //! emptied
      http.put("/a", { f }); //! emptied
      http.post("/a", f);
      const r = httpResource<{ at2: Date }>(() => "/a"); //! claimed
      return r.value()?.at2.getTime();
    }`));

test("the type of a stream claims only what the stream emits", () =>
  plain.lint(`import { map, type Observable } from "rxjs";
    declare const texts: Observable<string>;
    const parse = (text: string): any => JSON.parse(text);
    function loose(): Observable<any> { return texts.pipe(map((text) => parse(text))); }
    function typed(): Observable<{ at: Date }> { return texts.pipe(map((text) => parse(text))); } //! claimed
    loose().pipe(map((each) => each.id));
    typed().subscribe((each) => each.at.getTime());`));

test("the fields of a MobX store are proxies", () =>
  check(`import { makeAutoObservable, toJS } from "mobx";
    class Store { items = [1]; count = 1; constructor() { makeAutoObservable(this); } }
    const store = new Store();
    works(() => structuredClone(store.items), [1]); //! proxy
    works(() => structuredClone(toJS(store.items)), [1]);
    works(() => structuredClone(store.count), 1);`));

test("Bull's results and Dexie's changes", () =>
  lint(`import Bull from "bull";
    import type { Table } from "dexie";
    declare const table: Table<{ id: number; link?: URL }, number>;
    new Bull("mail").process(async () => ({ id: 1n })); //! throws
    table.update(1, { link: new URL("/") }); //! uncloneable
    table.update(1, (row) => { row.id++; });`));
