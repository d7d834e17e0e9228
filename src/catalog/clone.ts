import type { ProfileSettings } from "../constraints/plain/profile.js";
import { type CatalogEntry, fromLib, fromNode } from "./entry.js";
import { FOR_STORAGE } from "./profiles.js";

const copied = {
  parameter: "value",
  plain: "clone",
  receiver: "typed",
  transfer: "options.transfer",
} as const;
const stored = { plain: "clone", receiver: "untyped" } as const;
const kept = { ...stored, plain: FOR_STORAGE };
const posted = {
  ...stored,
  parameter: ["message", "value"],
  transfer: ["transfer", "transferList", "options.transfer"],
} as const;

/** Unlike a structured clone, V8's format gives a `Buffer` back as a `Buffer`, and knows none of the host's other objects. */
export function v8Format(ofHostObjects: "throws" | "emptied"): ProfileSettings {
  const hostObjects = [
    "Blob",
    "KeyObject",
    "CryptoKey",
    "X509Certificate",
    "BlockList",
    "SocketAddress",
    "Histogram",
  ];
  const rejects =
    ofHostObjects === "throws"
      ? { throws: [...hostObjects, "SharedArrayBuffer"] }
      : { throws: "SharedArrayBuffer", emptied: hostObjects };
  return { base: "clone", admits: "Buffer", rejects };
}

export const structuredClone: CatalogEntry = {
  name: "structured-clone",
  covers: "`structuredClone`",
  policies: [
    { container: [fromLib("structuredClone"), fromNode("structuredClone")], ...copied },
    { container: fromLib("WindowOrWorkerGlobalScope"), member: "structuredClone", ...copied },
  ],
};

export const postMessage: CatalogEntry = {
  name: "post-message",
  covers:
    "`postMessage` on windows, workers, ports, broadcast channels and service workers, the DOM's and Node's",
  policies: [
    { container: [fromLib("postMessage"), fromNode("postMessageToThread")], ...posted },
    {
      container: [
        fromLib(
          "Window",
          "Worker",
          "MessagePort",
          "BroadcastChannel",
          "ServiceWorker",
          "Client",
          "DedicatedWorkerGlobalScope",
        ),
        fromNode("Worker", "MessagePort", "BroadcastChannel"),
      ],
      member: "postMessage",
      ...posted,
    },
  ],
};

export const workerData: CatalogEntry = {
  name: "worker-data",
  covers: "the `workerData` of Node's `Worker`",
  policies: [
    {
      container: fromNode("Worker"),
      label: "`new Worker`",
      parameter: "options.workerData",
      transfer: "options.transferList",
      ...stored,
    },
  ],
};

export const historyState: CatalogEntry = {
  name: "history-state",
  covers: "`history.pushState` and `replaceState`",
  policies: [
    { container: fromLib("History"), member: ["pushState", "replaceState"], parameter: "data", ...kept },
  ],
};

export const indexedDb: CatalogEntry = {
  name: "indexed-db",
  covers: "IndexedDB's `put`, `add` and `update`",
  policies: [
    {
      container: fromLib("IDBObjectStore", "IDBCursor"),
      member: ["put", "add", "update"],
      label: "IndexedDB",
      parameter: "value",
      ...kept,
    },
  ],
};

export const v8Serialize: CatalogEntry = {
  name: "v8-serialize",
  covers: "`v8.serialize`",
  policies: [
    {
      container: fromNode("serialize"),
      label: "`v8.serialize`",
      parameter: "value",
      ...stored,
      plain: v8Format("throws"),
    },
  ],
};
