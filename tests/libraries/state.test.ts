import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { install, STATE } from "../support/folders.js";
import { libraryProject } from "../support/libraries.js";
import { applyEdit, editsOf } from "../support/project.js";
import { DECLARED, misbehavingIn } from "../support/run.js";

beforeAll(() => {
  install(STATE);
});
afterEach(() => vi.unstubAllEnvs());

const { project, check, lint } = libraryProject({
  home: STATE,
  compilerOptions: { module: "preserve", jsx: "react-jsx" },
  strictRules: ["no-misused-container"],
  files: { "view.tsx": "", "renderer.d.ts": 'declare module "react-test-renderer";' },
});

/** `shown` renders a hook, runs the action that it gives, and tells what is shown then. */
const RENDER = `import { act, createElement, useReducer, useState, type ReactNode } from "react"; import renderer from "react-test-renderer";
  Object.assign(globalThis, { IS_REACT_ACT_ENVIRONMENT: true });
  async function shown(use: () => [unknown, (() => void)?], around = (child: ReactNode) => child) {
    let root: { toJSON(): string } | undefined, action: (() => void) | undefined;
    const View = () => { const [value, own] = use(); action = own; return JSON.stringify(value); };
    await act(async () => { root = renderer.create(around(createElement(View))); });
    await act(async () => { action?.(); await new Promise((done) => setTimeout(done, 20)); });
    return root?.toJSON();
  }`;

/** Holds a file to its marks and runs it. Then it applies each suggestion, after which that line has to work. */
async function checkAndRepair(code: string) {
  await check(code);
  const source = DECLARED + code;
  const edits = project.lint(source).reports.flatMap((report) => editsOf(report).slice(0, 1));
  const repaired = edits.reduceRight(applyEdit, source);
  const left = await misbehavingIn(project, repaired);
  expect(left.filter((line: string) => !line.endsWith("=> none"))).toEqual([]);
}

const ofList = (action: string, expected: string, mark = "") =>
  `works(() => shown(() => { const [list, setList] = useState([2, 1]); return [list, () => { ${action} }]; }), "${expected}"); ${mark && `//! ${mark}`}`;

test("React's state that is changed in place and handed back", () =>
  checkAndRepair(`${RENDER}
    const add = (to: number[]) => { to.push(3); };
    ${ofList("list.push(3); setList(list);", "[2,1,3]", "sameState => setList([...list])")}
    ${ofList("const next = list; next[0] = 0; setList(next);", "[0,1]", "sameState")}
    ${ofList("add(list); setList(list);", "[2,1,3]", "sameState")}
    ${ofList("[3].forEach((n) => list.push(n)); setList(list);", "[2,1,3]", "sameState")}
    ${ofList("setList(list.reverse());", "[1,2]", "sameState => list.slice().reverse()")}
    ${ofList("setList((old) => old.reverse());", "[1,2]", "sameState => old.slice().reverse()")}
    ${ofList("setList((old) => { old.push(3); return old; });", "[2,1,3]", "sameState => none")}
    works(() => shown(() => { const [rows, setRows] = useState([{ n: 1 }]); return [rows, () => { rows.forEach((row) => row.n++); setRows(rows); }]; }), '[{"n":2}]'); //! sameState
    works(() => shown(() => { const [form, setForm] = useState({ n: 1 }); return [form, () => { form.n = 2; setForm(form); }]; }), '{"n":2}'); //! sameState => { ...form }
    works(() => shown(() => { const [ids, setIds] = useState(new Set([1])); return [ids.size, () => setIds(ids.add(2))]; }), "2"); //! sameState => new Set(ids.add(2))
    works(() => shown(() => { const [list, add] = useReducer((old: number[]) => { old.push(2); return old; }, [1]); return [list, add]; }), "[1,2]"); //! sameState => none
    ${ofList("list.push(3); const next = list; setList(next);", "[2,1,3]", "sameState")}
    ${ofList("const next = [...list]; next.push(3); setList(next);", "[2,1,3]")}
    ${ofList("let next = list; next = next.slice(); next.push(3); setList(next);", "[2,1,3]")}
    ${ofList("list.push(3); setList([...list]);", "[2,1,3]")}
    ${ofList("setList([...list].reverse());", "[1,2]")}
    ${ofList("setList(list);", "[2,1]")}
    ${ofList("setList((old) => { if (old.includes(3)) return old; old.push(3); return [...old]; });", "[2,1,3]")}`));

test("a state that is handed down as props, or shown by another state's render", () => {
  lint(
    `import { useState } from "react";
    function Child({ rows, onRows }: { rows: number[]; onRows: (rows: number[]) => void }) {
      return <a onClick={() => { rows.pop(); onRows(rows); }} />; //! sameState
    }
    export function Parent() {
      const [rows, setRows] = useState([1]), [draft, setDraft] = useState([2]);
      const save = () => { draft.push(1); setRows(draft); };
      const add = () => { rows.push(1); setRows(rows); setDraft([]); }; //! sameState strict
      if (!draft.length) { draft.push(1); setDraft(draft); } //! sameState strict
      const list = () => { rows.push(1); setRows(rows); return <b>{rows}</b>; }; //! sameState strict
      return <Child rows={rows} onRows={setRows} />;
    }`,
    { name: "view.tsx" },
  );
});

test("signals that are changed in place and handed back", () => {
  // Solid's build for servers does not track anything.
  vi.stubEnv("NODE_OPTIONS", "--conditions=browser");
  return checkAndRepair(`import { computed, signal } from "@angular/core"; import * as preact from "@preact/signals-core";
    import { createMemo, createSignal } from "solid-js"; import * as vue from "vue";
    class Store { list = signal([1]); size = computed(() => this.list().length); }
    const sizeAfter = (size: () => number, change: () => void) => { size(); change(); return size(); };
    const stored = (change: (store: Store) => void) => { const store = Reflect.construct(Store, []); return sizeAfter(store.size, () => change(store)); };
    works(() => stored((s) => s.list.update((l) => { l.push(2); return l; })), 2); //! sameState => return [...l]
    works(() => stored((s) => { const l = s.list(); l.push(2); s.list.set(l); }), 2); //! sameState
    works(() => stored((s) => { s.list().push(2); s.list.set(s.list()); }), 2); //! sameState
    works(() => stored((s) => s.list.update((l) => [...l, 2])), 2);
    works(() => stored((s) => { const l = new Store().list(); l.push(2); s.list.set(l); }), 2);
    works(() => { const s = signal([1], { equal: () => false }); return sizeAfter(computed(() => s().length), () => s.update((l) => { l.push(2); return l; })); }, 2);
    works(() => { const [get, set] = createSignal([1]); return sizeAfter(createMemo(() => get().length), () => { get().push(2); set(get()); }); }, 2); //! sameState
    works(() => { const [get, set] = createSignal([1], { equals: false }); return sizeAfter(createMemo(() => get().length), () => { get().push(2); set(get()); }); }, 2);
    works(() => { const s = preact.signal([1]), c = preact.computed(() => s.value.length); return sizeAfter(() => c.value, () => { const l = s.value; l.push(2); s.value = l; }); }, 2); //! sameState
    works(() => { const s = vue.shallowRef([1]), c = vue.computed(() => s.value.length); return sizeAfter(() => c.value, () => { const l = s.value; l.push(2); s.value = l; }); }, 2); //! sameState
    works(() => { const s = vue.ref([1]), c = vue.computed(() => s.value.length); return sizeAfter(() => c.value, () => { const l = s.value; l.push(2); s.value = l; }); }, 2);`);
});

test("what Apollo freezes", () => {
  vi.stubEnv("NODE_OPTIONS", "--conditions=development");
  return checkAndRepair(`${RENDER}
    import { ApolloClient, ApolloLink, gql, InMemoryCache, type TypedDocumentNode } from "@apollo/client";
    import { ApolloProvider, useQuery } from "@apollo/client/react"; import { of } from "rxjs";
    const query: TypedDocumentNode<{ miles: number[] }, {}> = gql\`{ miles }\`;
    const client = new ApolloClient({ cache: new InMemoryCache(), link: new ApolloLink(() => of({ data: { miles: [2, 1] } })) });
    const provide = (children: ReactNode) => createElement(ApolloProvider, { client, children });
    const useMiles = () => useQuery(query);
    works(async () => (await client.query({ query })).data?.miles.reverse(), [1, 2]); //! frozen => miles.slice().reverse()
    works(() => client.readQuery({ query })!.miles.push(3), 3); //! frozen "Apollo freezes" => none
    works(() => shown(() => { const { data } = useMiles(); return [(data?.miles ?? []).reverse()]; }, provide), "[1,2]"); //! frozen
    works(() => shown(() => [[...(useMiles().data?.miles ?? [])].reverse()], provide), "[1,2]");
    works(() => { const copy = { ...client.readQuery({ query })! }; copy.miles = [...copy.miles]; return copy.miles.reverse(); }, [1, 2]);
    works(async () => (await client.query({ query, fetchPolicy: "no-cache" })).data?.miles.reverse(), [1, 2]);`);
});

test("Apollo freezes nothing that its default options keep out of the cache", () => {
  vi.stubEnv("NODE_OPTIONS", "--conditions=development");
  return checkAndRepair(`import { ApolloClient, ApolloLink, gql, InMemoryCache, type TypedDocumentNode } from "@apollo/client"; import { of } from "rxjs";
    const query: TypedDocumentNode<{ miles: number[] }, {}> = gql\`{ miles }\`;
    const link = new ApolloLink(() => of({ data: { miles: [2, 1] } }));
    const client = new ApolloClient({ cache: new InMemoryCache(), link, defaultOptions: { query: { fetchPolicy: "no-cache" } } });
    works(async () => (await client.query({ query })).data?.miles.reverse(), [1, 2]);`);
});

test("a reducer that is written by hand freezes nothing", () =>
  checkAndRepair(`import { combineReducers, configureStore, createSlice, type UnknownAction } from "@reduxjs/toolkit";
    const slice = createSlice({ name: "cart", initialState: { ids: [2, 1] }, reducers: {} });
    const old = (state = { ids: [2, 1] }) => state;
    const wrapped = (state: { ids: number[] } | undefined, action: UnknownAction) => slice.reducer(state, action);
    const store = configureStore({ reducer: { cart: slice.reducer, old, wrapped, more: combineReducers({ old, cart: slice.reducer }) } });
    works(() => store.getState().old.ids.reverse(), [1, 2]);
    works(() => store.getState().more.old.ids.reverse().length, 2);
    works(() => store.getState().cart.ids.reverse(), [1, 2]); //! frozen
    works(() => store.getState().wrapped.ids.reverse(), [1, 2]); //! frozen
    works(() => store.getState().more.cart.ids.reverse(), [1, 2]); //! frozen`));

test("a store that `createStore` makes freezes only its slices", () =>
  checkAndRepair(`import { combineReducers, configureStore, createSlice, legacy_createStore as createStore } from "@reduxjs/toolkit";
    const slice = createSlice({ name: "cart", initialState: { ids: [2, 1] }, reducers: {} });
    const mixed = createStore(combineReducers({ cart: slice.reducer, old: (state = { ids: [2, 1] }) => state }));
    const plain = createStore((state: { list: { ids: number[] } } = { list: { ids: [2, 1] } }) => state);
    const store = configureStore({ reducer: { own: slice.reducer } });
    works(() => mixed.getState().old.ids.reverse(), [1, 2]);
    works(() => plain.getState().list.ids.reverse(), [1, 2]);
    works(() => mixed.getState().cart.ids.reverse(), [1, 2]); //! frozen
    works(() => store.getState().own.ids.reverse(), [1, 2]); //! frozen`));

test("what Redux Toolkit freezes", () =>
  checkAndRepair(`${RENDER}
    import { configureStore, createSelector, createSlice } from "@reduxjs/toolkit"; import { createApi, fakeBaseQuery } from "@reduxjs/toolkit/query/react";
    import { Provider, type TypedUseSelectorHook, useSelector } from "react-redux";
    const slice = createSlice({ name: "cart", initialState: { ids: [2, 1] }, reducers: { add: (state) => { state.ids.push(3); } } });
    const api = createApi({ baseQuery: fakeBaseQuery(), endpoints: (build) => ({ ids: build.query<number[], void>({ queryFn: () => ({ data: [2, 1] }) }) }) });
    const store = configureStore({ reducer: { cart: slice.reducer, api: api.reducer }, middleware: (all) => all().concat(api.middleware) });
    type Root = ReturnType<typeof store.getState>;
    const provide = (children: ReactNode) => createElement(Provider, { store, children });
    const useOld: TypedUseSelectorHook<Root> = useSelector, useNew = useSelector.withTypes<Root>(), selectIds = (root: Root) => root.cart.ids;
    await store.dispatch(api.endpoints.ids.initiate());
    works(() => store.getState().cart.ids.reverse(), [1, 2]); //! frozen
    works(() => { store.getState().cart.ids[0] = 1; }, undefined); //! frozen => none
    works(() => shown(() => [useSelector(selectIds).reverse()], provide), "[1,2]"); //! frozen
    works(() => shown(() => [useOld((root) => root.cart).ids.reverse()], provide), "[1,2]"); //! frozen
    works(() => shown(() => [useNew((root) => root.cart.ids.reverse().join(""))], provide), '"12"'); //! frozen
    works(() => createSelector([(root: Root) => root.cart.ids.length, selectIds], (_, ids) => ids.reverse())(store.getState()), [1, 2]); //! frozen
    works(() => shown(() => [useNew(createSelector((root: Root) => root.cart, (cart) => cart.ids)).reverse()], provide), "[1,2]"); //! frozen
    works(() => createSelector((root: Root) => [...root.cart.ids], (ids) => ids.reverse())(store.getState()), [1, 2]);
    works(() => shown(() => [api.useIdsQuery().data?.reverse()], provide), "[1,2]"); //! frozen
    works(() => shown(() => [useNew((root) => root.cart.ids.filter(Boolean)).reverse()], provide), "[1,2]");
    works(() => shown(() => [useNew(selectIds).map((id) => id).reverse()], provide), "[1,2]");`));

test("a team's model says what is frozen and what is a state", () => {
  lint(
    `declare function load(): { rows: number[]; notes: number[] };
    declare function cell<T>(value: T): { get(): T; put(value: T): void };
    load().rows.pop(); //! frozen "which is frozen"
    load().notes.pop();
    const list = cell([1]);
    export const add = () => { list.get().push(2); list.put(list.get()); }; //! sameState`,
    {
      settings: {
        models: {
          load: { container: "load", frozen: "return.rows" },
          cell: { container: "cell", state: { read: "return.get()", write: "return.put(0)" } },
        },
      },
    },
  );
});
