import { type CatalogEntry, fromPackage } from "../entry.js";
import { checkOnAction, checkOnSlice, checkOnStore } from "./redux-toolkit/serializable-check.js";

const own = fromPackage("@reduxjs/toolkit");
const state = { plain: "json-like", label: "Redux state" } as const;
const action = { plain: "json-like", label: "A Redux action", adjust: checkOnAction } as const;

export const reduxToolkit: CatalogEntry = {
  name: "redux-toolkit",
  covers:
    "state, payloads, and the results of thunks and of RTK Query, but for what a store's `serializableCheck` lets through",
  packages: ["@reduxjs/toolkit"],
  tried: 2,
  policies: [
    {
      container: own("createSlice", "buildCreateSlice", "createReducer"),
      parameter: ["State", "S"],
      ...state,
      adjust: checkOnSlice,
    },
    { container: own("configureStore"), parameter: "S", ...state, adjust: checkOnStore },
    { container: own("createAction"), parameter: ["P", "prepareAction().payload"], ...action },
    { container: own("PayloadAction"), parameter: "P", annotations: true, ...action },
    {
      container: own("createAsyncThunk", "CreateAsyncThunkFunction", "CreateAsyncThunk"),
      parameter: "Returned",
      ...action,
    },
    {
      container: own("ReducerCreators"),
      member: ["reducer", "asyncThunk"],
      parameter: ["Payload", "Returned"],
      ...action,
    },
    {
      container: own("ReducerCreators"),
      member: "preparedReducer",
      parameter: "prepare().payload",
      ...action,
    },
    {
      // Without these the result is what came over the wire, whatever its type says.
      container: own("EndpointBuilder"),
      member: ["query", "mutation"],
      parameter: "ResultType",
      when: { argument: ["definition.transformResponse", "definition.queryFn"] },
      ...action,
      label: "RTK Query's cache",
    },
    {
      container: own("BaseThunkAPI"),
      member: ["rejectWithValue", "fulfillWithValue"],
      parameter: "value",
      ...action,
    },
  ],
};
