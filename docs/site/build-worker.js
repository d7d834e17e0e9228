// Bundles the built plugin, ESLint and TypeScript, as they are, into the playground's worker.
import fs from "node:fs";
import { createRequire, isBuiltin } from "node:module";
import path from "node:path";
import { build } from "esbuild";

const require = createRequire(import.meta.url);
const here = (file) => path.join(import.meta.dirname, file);

/** The declarations of the standard library and the DOM, with all that they refer to. */
function standardLibrary() {
  const folder = path.dirname(require.resolve("typescript"));
  const texts = { "lib.esnext.d.ts": "", "lib.dom.d.ts": "" };
  const names = new Set(Object.keys(texts));
  for (const name of names) {
    const text = fs.readFileSync(path.join(folder, name), "utf8");
    for (const [, lib] of text.matchAll(/<reference lib="(.*?)"/g)) names.add(`lib.${lib}.d.ts`);
    // Nothing here shows their documentation, which is most of their size.
    texts[name] = text.replace(/\/\*\*[^]*?\*\/\s*/g, "");
  }
  return texts;
}

const withoutNode = {
  name: "without-node",
  setup(bundler) {
    bundler.onResolve({ filter: /^(node:)?path(\/posix)?$/ }, () => ({
      path: require.resolve("path-browserify"),
    }));
    bundler.onResolve({ filter: /^eslint$/ }, () => ({ path: require.resolve("eslint/universal") }));
    // ESLint `require`s it, and so cannot take its ES build.
    bundler.onResolve({ filter: /^esquery$/ }, () => ({ path: require.resolve("esquery") }));
    bundler.onResolve({ filter: /^[\w:/-]+$/ }, ({ path: name }) =>
      isBuiltin(name) || /^(tinyglobby|source-map-support|eslint\/use-at-your-own-risk)$/.test(name)
        ? { path: here("worker/node.cjs") }
        : undefined,
    );
  },
};

await build({
  entryPoints: [here("worker/main.ts")],
  outfile: here("public/playground-worker.js"),
  bundle: true,
  minify: true,
  keepNames: true,
  format: "iife",
  plugins: [withoutNode],
  banner: {
    js: 'globalThis.process = { env: {}, argv: [], versions: {}, browser: true, cwd: () => "/", hrtime: () => [0, 0] };',
  },
  define: {
    STANDARD_LIBRARY: JSON.stringify(standardLibrary()),
    "import.meta.url": '"file:///"',
    __filename: '"/"',
    __dirname: '"/"',
  },
  logLevel: "warning",
});
