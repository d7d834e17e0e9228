import { arraySort } from "./arrays.js";
import { historyState, indexedDb, postMessage, structuredClone, v8Serialize, workerData } from "./clone.js";
import type { CatalogEntry } from "./entry.js";
import { jsonStringify, processSend, responseJson } from "./json.js";
import { bullmq } from "./libraries/bullmq.js";
import { chrome } from "./libraries/chrome.js";
import { comlink } from "./libraries/comlink.js";
import { d3Array } from "./libraries/d3-array.js";
import { datastructuresJsHeap } from "./libraries/datastructures-js-heap.js";
import { datastructuresJsPriorityQueue } from "./libraries/datastructures-js-priority-queue.js";
import { esToolkit } from "./libraries/es-toolkit.js";
import { express } from "./libraries/express.js";
import { heapJs } from "./libraries/heap-js.js";
import { idb } from "./libraries/idb.js";
import { immutable } from "./libraries/immutable.js";
import { jsSdsl } from "./libraries/js-sdsl.js";
import { lodash } from "./libraries/lodash.js";
import { mnemonist } from "./libraries/mnemonist.js";
import { next } from "./libraries/next.js";
import { piscina } from "./libraries/piscina.js";
import { reduxToolkit } from "./libraries/redux-toolkit.js";
import { sortedBtree } from "./libraries/sorted-btree.js";
import { tinyqueue } from "./libraries/tinyqueue.js";
import { zustand } from "./libraries/zustand.js";
import { REACT_TYPES } from "./react-types.js";

export const CATALOG: readonly CatalogEntry[] = [
  arraySort,
  jsonStringify,
  responseJson,
  processSend,
  structuredClone,
  postMessage,
  workerData,
  historyState,
  indexedDb,
  v8Serialize,
  jsSdsl,
  sortedBtree,
  mnemonist,
  tinyqueue,
  heapJs,
  datastructuresJsHeap,
  datastructuresJsPriorityQueue,
  immutable,
  lodash,
  esToolkit,
  d3Array,
  reduxToolkit,
  zustand,
  comlink,
  bullmq,
  piscina,
  idb,
  express,
  chrome,
  next,
];

/** What is true of a library's types stays true with its policy off. */
export const BUILT_IN_TYPES = [...CATALOG.flatMap((entry) => entry.types ?? []), ...REACT_TYPES];
