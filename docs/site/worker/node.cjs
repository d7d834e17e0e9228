// All that the plugin, the parser and ESLint ask of Node: a disk with one file, and the modules that they `require`.

const bundled = {
  typescript: () => require("typescript"),
  "ts-api-utils": () => require("ts-api-utils"),
  "eslint-plugin-container-types/package.json": () => require("../../../package.json"),
};

function missing(file) {
  throw new Error(`The playground has no file ${file}.`);
}

module.exports = {
  createRequire: () =>
    Object.assign((name) => (bundled[name] ?? missing)(name), { resolve: (name) => name, cache: {} }),
  existsSync: (file) => file === "/playground.ts",
  readdirSync: () => [],
  readFileSync: missing,
  realpathSync: (file) => file,
  statSync: () => undefined,
};
