import type { Graph } from "../../flow/graph.js";
import type { CatalogModel } from "../../flow/models.js";
import { isSetAnywhere } from "../../policy/option-conditions.js";
import { fromPackage } from "../entry.js";
import { isReducedByHand } from "../libraries/redux-toolkit/stores.js";
import { functionsOf, methodsOf } from "./model.js";

/** A second argument may bring another test for equality. */
const withoutOptions = { maxArguments: 1 };

const signals = [
  ...functionsOf(
    fromPackage("@angular/core"),
    {
      "signal model linkedSignal": {
        state: { read: "return()", write: ["return.set(0)", "return.update(0)"] },
      },
    },
    withoutOptions,
  ),
  ...functionsOf(
    fromPackage("solid-js"),
    { createSignal: { state: { read: "return.0()", write: "return.1(0)" } } },
    withoutOptions,
  ),
  ...functionsOf(
    (...names) =>
      ["signals-core", "signals", "signals-react"].map((each) => fromPackage(`@preact/${each}`)(...names)),
    { "signal useSignal": { state: { read: "return.value", write: "return.value" } } },
  ),
];

const apollo = fromPackage("@apollo/client");
const NO_CACHE = {
  sets: ["defaultOptions.query.fetchPolicy", "defaultOptions.watchQuery.fetchPolicy"],
  is: "no-cache",
};
const uncached = {
  isUnfrozen: (graph: Graph) => isSetAnywhere(graph, NO_CACHE, ["@apollo/client"]) === true,
};
const byApollo = { frozenBy: "Apollo freezes in development", exceptWith: "no-cache" };
const byToolkit = { frozenBy: "Redux Toolkit freezes", needs: "@reduxjs/toolkit" };
const ofStore = { ...byToolkit, isUnfrozen: isReducedByHand };

const frozen = [
  ...functionsOf(
    apollo,
    {
      "useQuery useSuspenseQuery useReadQuery": {
        frozen: ["return.data", "return.previousData"],
        ...uncached,
      },
      useLazyQuery: { frozen: "return.1.data", ...uncached },
      useFragment: { frozen: "return.data" },
    },
    byApollo,
  ),
  ...methodsOf(
    apollo("ApolloClient", "ApolloCache", "InMemoryCache"),
    { query: { frozen: "return!.data", ...uncached }, "readQuery readFragment": { frozen: "return" } },
    byApollo,
  ),
  // The hooks of RTK Query are made for each endpoint, and are known by their types.
  ...functionsOf(
    fromPackage("@reduxjs/toolkit"),
    {
      "UseQuery UseQueryState UseInfiniteQuery": { frozen: ["return.data", "return.currentData"] },
      UseLazyQuery: { frozen: ["return.1.data", "return.1.currentData"] },
    },
    { ...byToolkit, exceptWith: "selectFromResult" },
  ),
  // The object that holds the slices is not frozen.
  ...functionsOf(
    fromPackage("react-redux"),
    { "useSelector UseSelector TypedUseSelectorHook": { frozen: "0(0){}" } },
    ofStore,
  ),
  ...functionsOf(
    fromPackage("reselect"),
    { CreateSelectorFunction: { frozen: "0(0){}", combinesSelectors: true } },
    ofStore,
  ),
  ...methodsOf(fromPackage("redux")("Store"), { getState: { frozen: "return{}" } }, ofStore),
];

export const STATE_MODELS: readonly CatalogModel[] = [...signals, ...frozen];
