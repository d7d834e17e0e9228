// All that the plugin, the parser and ESLint ask of Node: an empty disk, and the modules that they `require`.

const bundled = {
  typescript: () => require("typescript"),
  "ts-api-utils": () => require("ts-api-utils"),
  "eslint-plugin-container-types/package.json": () => require("../../../package.json"),
};

function missing(file) {
  throw new Error(`The playground has no file ${file}.`);
}

module.exports = {
  createRequire: () => (name) => (bundled[name] ?? missing)(name),
  existsSync: () => false,
  readdirSync: () => [],
  readFileSync: missing,
  realpathSync: (file) => file,
  statSync: () => undefined,
};
