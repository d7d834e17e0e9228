import { words } from "../../collections.js";

/** A function that wraps plain objects and arrays in a `Proxy`. */
export interface ProxyMaker {
  packageName: string;
  name: string;
  /** The depth at which proxies start: a `ref` is none, and its `value` is. */
  depth: number;
  /** Whether a constructor calls it on `this`, to wrap what the fields hold. */
  isOfFields?: boolean;
  /** Whether it replaces each `Map` and `Set` with a class of its own, which has a `toJSON`. */
  convertsCollections?: boolean;
}

const makers = (packageName: string, names: string, how: Partial<ProxyMaker> = {}): ProxyMaker[] =>
  [...words(names)].map((name) => ({ packageName, name, depth: 0, ...how }));

export const PROXY_MAKERS = [
  ...makers("@vue/reactivity", "reactive readonly"),
  ...makers("@vue/reactivity", "ref", { depth: 1 }),
  ...makers("mobx", "observable observable.object observable.array", { convertsCollections: true }),
  ...makers("mobx", "makeAutoObservable", { isOfFields: true, convertsCollections: true }),
  ...makers("svelte", "$state"),
];

/** The members by which a type says that its objects get no proxy, as Vue's `markRaw` does. */
export const RAW_MARKS = ["[RawSymbol]"];
