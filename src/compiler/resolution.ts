import Module from "node:module";

/** Loads CommonJS modules while some requests lead to other files than Node would find. */
export function withResolved<Result>(files: ReadonlyMap<string, string>, load: () => Result): Result {
  const loader = Module as unknown as { _resolveFilename: (request: string, ...rest: unknown[]) => string };
  const resolve = loader._resolveFilename;
  loader._resolveFilename = (request, ...rest) =>
    files.get(request) ?? resolve.call(Module, request, ...rest);
  try {
    return load();
  } finally {
    loader._resolveFilename = resolve;
  }
}

/** npm may put ts-api-utils beside the project's TypeScript 7, which it cannot run on, and our own compiler elsewhere. */
export function requireOnOwnCompiler(name: string): unknown {
  const require = Module.createRequire(import.meta.url);
  return withResolved(
    new Map([["typescript", require.resolve("typescript")]]),
    () => require(name) as unknown,
  );
}

/**
 * The same for a module of one file, but as a copy that nobody else gets. typescript-eslint loads ts-api-utils too, perhaps on
 * another version of TypeScript, and whoever came second would read flags by the other's numbers.
 */
export function requireCopyOnOwnCompiler(name: string): unknown {
  const { cache, resolve } = Module.createRequire(import.meta.url);
  const file = resolve(name);
  const shared = cache[file];
  Reflect.deleteProperty(cache, file);
  try {
    return requireOnOwnCompiler(name);
  } finally {
    if (shared) cache[file] = shared;
    else Reflect.deleteProperty(cache, file);
  }
}
