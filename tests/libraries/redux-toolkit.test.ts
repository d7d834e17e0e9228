import path from "node:path";
import { test } from "vitest";
import { LIBRARIES } from "../support/folders.js";
import { expectMarks } from "../support/marks.js";
import { createProject } from "../support/project.js";
import { expectMarksAndRun } from "../support/run.js";

const project = createProject({ parent: path.join(LIBRARIES, ".tmp") });

/** The check only logs, so a line behaves if the store has nothing to complain of. */
const PRELUDE = `import { combineReducers, configureStore, createAction, createAsyncThunk, createReducer, createSlice, type PayloadAction } from "@reduxjs/toolkit";
  class Point { x = 0 }
  let complaints = 0;
  console.error = () => { complaints++; };
  async function complains(store: { dispatch(action: any): unknown }, action: unknown = { type: "any" }) {
    complaints = 0;
    await store.dispatch(action);
    return complaints > 0;
  }`;

test("state, payloads and thunk results", () =>
  expectMarksAndRun(
    project,
    `${PRELUDE}
    const storeOf = (reducer: any) => configureStore({ reducer: reducer as () => number });
    const store = storeOf(() => 0);
    works(() => complains(storeOf(createSlice({ name: "a", initialState: { at: new Date() }, reducers: {} }).reducer)), false); //! notPlain "Redux state"
    works(() => complains(storeOf(createSlice({ name: "a", initialState: () => ({ origin: new Point() }), reducers: {} }).reducer)), false); //! notPlain
    works(() => complains(storeOf(createSlice({ name: "a", initialState: () => ({ at: NaN, note: undefined }), reducers: {} }).reducer)), false);
    works(() => complains(storeOf(createReducer({ ids: new Set<1>() }, () => {}))), false); //! notPlain
    works(() => complains(configureStore({ reducer: { big: () => 1n } })), false); //! notPlain
    works(() => complains(store, createAction<{ done(): void }>("a")({ done() {} })), false); //! notPlain "A Redux action"
    works(() => complains(store, createAction("a", (at: Date) => ({ payload: at }))(new Date())), false); //! notPlain
    works(() => complains(store, createAction("a", (at: Date) => ({ payload: at.getTime() }))(new Date())), false);
    works(() => complains(store, createSlice({ name: "a", initialState: 0, reducers: { set: (_, { payload }: PayloadAction<Date>) => +payload } }).actions.set(new Date())), false); //! notPlain
    works(() => complains(store, createAsyncThunk("a", async () => new Map<1, 1>())()), false); //! notPlain
    works(() => complains(store, createAsyncThunk.withTypes<{ state: 1 }>()("a", async () => 1)()), false);
    works(() => complains(store, createAsyncThunk("a", async (at: Date) => at.getTime())(new Date())), false);
    works(() => complains(store, createAsyncThunk("a", async (): Promise<1> => { throw new Error(); })()), false);
    works(() => complains(store, createAsyncThunk("a", async (_: void, api) => api.rejectWithValue(new Error()))()), false); //! notPlain`,
  ));

test("what a store's `serializableCheck` lets through", () =>
  expectMarksAndRun(
    project,
    `${PRELUDE}
    const clock = createSlice({ name: "clock", initialState: { at: new Date() }, reducers: {} });
    works(() => complains(configureStore({ reducer: { clock: clock.reducer }, middleware: (all) => all({ serializableCheck: false }) })), false);
    const seen = createSlice({ name: "seen", initialState: { ids: new Set<1>() }, reducers: {} });
    works(() => complains(configureStore({ reducer: combineReducers({ seen: seen.reducer }), middleware: (all) => all({ serializableCheck: { ignoredPaths: ["seen.ids"] } }) })), false);
    works(() => complains(configureStore({ reducer: { own: createReducer({ ids: new Set<1>(), at: new Date() }, () => {}) }, middleware: (all) => all({ serializableCheck: { ignoredPaths: [/ids$/] } }) })), false); //! notPlain "\`at\`"
    const picked = createAction<File>("picked"), dropped = createAction<{ file: File }>("dropped");
    const files = createReducer(0, (builder) => builder.addCase(picked, () => 1).addCase(dropped, () => 2));
    const store = configureStore({ reducer: files, middleware: (all) => all({ serializableCheck: { ignoredActions: ["picked"], ignoredActionPaths: ["payload.file"] } }) });
    works(() => complains(store, picked(new File([], "a"))), false);
    works(() => complains(store, dropped({ file: new File([], "a") })), false);`,
  ));

test("a store that `createStore` makes has only the check that it is given", () =>
  expectMarks(
    project,
    `import { applyMiddleware, createSerializableStateInvariantMiddleware, createSlice, createStore } from "@reduxjs/toolkit";
    const free = createSlice({ name: "free", initialState: new Map<1, 1>(), reducers: {} });
    const checked = createSlice({ name: "checked", initialState: new Map<1, 1>(), reducers: {} }); //! notPlain
    const middleware = [createSerializableStateInvariantMiddleware()];
    createStore(free.reducer);
    createStore(checked.reducer, applyMiddleware(...middleware));`,
  ));

test("the store may be in another file, and a typed thunk creator too", () => {
  project.write({
    "store.ts": `import { configureStore, createAsyncThunk } from "@reduxjs/toolkit";
      import reducer from "./case.js";
      export const thunk = createAsyncThunk.withTypes<{ extra: 1 }>();
      export const store = configureStore({ reducer: { map: reducer }, middleware: (all) => all({ serializableCheck: { ignoreState: true } }) });`,
  });
  expectMarks(
    project,
    `import { createSlice } from "@reduxjs/toolkit";
    import { thunk } from "./store.js";
    const slice = createSlice({ name: "map", initialState: new Map<1, 1>(), reducers: {} });
    export default slice.reducer;
    thunk("load", async () => new Date()); //! notPlain`,
  );
});
