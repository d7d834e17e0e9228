import fs from "node:fs";
import path from "node:path";
import { attempt, HOME } from "../package/user.js";
import { makeFolder, ROOT, writeFiles } from "./folders.js";

/** With one small library, a run takes under a second. */
export const SMALL_TSCONFIG = {
  compilerOptions: {
    strict: true,
    target: "es2022",
    lib: ["es2022"],
    types: [],
    module: "preserve",
    noEmit: true,
  },
};

/** A folder outside the checkout, with the built command and the plugin at hand. */
export function commandProject(files) {
  const folder = makeFolder(HOME, files);
  const at = (name) => path.join(folder, name);
  fs.mkdirSync(at("node_modules"), { recursive: true });
  fs.symlinkSync(ROOT, at("node_modules/eslint-plugin-container-types"), "junction");
  const runIn = (cwd, ...args) => attempt(at(cwd), process.execPath, path.join(ROOT, "dist/bin.js"), ...args);
  return {
    folder,
    at,
    runIn,
    run: (...args) => runIn(".", ...args),
    read: (name) => fs.readFileSync(at(name), "utf8"),
    write: (more) => {
      writeFiles(folder, more);
    },
  };
}
