import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

export const ROOT = path.resolve(import.meta.dirname, "../..");
export const SCRATCH = path.join(ROOT, ".tmp");
export const LIBRARIES = process.env.LIBRARIES ?? path.join(ROOT, "tests/fixtures/libraries");
/** Newer majors of some of those, and what needs them. */
export const CURRENT = path.join(LIBRARIES, "current");
/** Further libraries. It is small, so that adding one reinstalls little. */
export const MORE = path.join(LIBRARIES, "more");
/** Database clients and loggers. They are large, so the one file that tests them installs them. */
export const BACKENDS = path.join(LIBRARIES, "backends");
/** Libraries that hold state. The one test that needs them installs them. */
export const STATE = path.join(LIBRARIES, "state");
/** The frameworks' tools for templates. Among the libraries, every project of the tests would have them. */
export const COMPONENT_TOOLS = path.join(ROOT, "tests/fixtures/components");

/** Installs a fixture from its lock file, unless that is done already. */
export function install(folder, flags = ["--omit=optional"]) {
  const lock = fs.readFileSync(path.join(folder, "package-lock.json"), "utf8");
  const stamp = path.join(folder, "node_modules/.installed-lock");
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, "utf8") === lock) return;
  execFileSync("npm", ["ci", "--ignore-scripts", ...flags], { cwd: folder, stdio: "inherit" });
  fs.writeFileSync(stamp, lock);
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, typeof content === "string" ? content : JSON.stringify(content));
  }
}

export function makeFolder(parent, files = {}) {
  fs.mkdirSync(parent, { recursive: true });
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(parent, "a project-")));
  writeFiles(folder, files);
  return folder;
}
