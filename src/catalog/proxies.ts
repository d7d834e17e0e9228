const makers = (
  packageName: string,
  depth: number,
  ...names: string[]
): { packageName: string; name: string; depth: number }[] =>
  names.map((name) => ({ packageName, name, depth }));

/** The functions that wrap plain objects and arrays in a `Proxy`, at every depth from `depth` on: a `ref` is none, and its `value` is. */
export const PROXY_MAKERS = [
  ...makers("@vue/reactivity", 0, "reactive", "readonly"),
  ...makers("@vue/reactivity", 1, "ref"),
  ...makers("mobx", 0, "observable"),
  ...makers("svelte", 0, "$state"),
];
