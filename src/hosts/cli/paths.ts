import fs from "node:fs";
import path from "node:path";
import { minimatch } from "minimatch";
import { distinct } from "../../collections.js";
import { relativePath } from "../../compiler/locations.js";
import { UsageError } from "./usage-error.js";

const isGlob = (text: string): boolean => /[*?{]/.test(text);

export function requireExisting(cwd: string, paths: readonly string[]): void {
  const missing = paths.find((each) => !isGlob(each) && !fs.existsSync(path.resolve(cwd, each)));
  if (missing !== undefined) throw new UsageError(`${JSON.stringify(missing)} does not exist.`);
}

/** Whether a file is one of some paths, lies below one, or matches one as a glob. With no path, it has to lie below `cwd`. */
export function isSelected(cwd: string, paths: readonly string[], file: string): boolean {
  return (paths.length > 0 ? paths : ["."]).some((each) => {
    const relative = relativePath(path.resolve(cwd, each), file);
    const isInside = relative !== ".." && !relative.startsWith("../") && !path.isAbsolute(relative);
    return (
      isInside ||
      (isGlob(each) && minimatch(relativePath(cwd, file), path.posix.normalize(each), { dot: true }))
    );
  });
}

/** The files at or below some paths, outside `node_modules` and `.git`. */
export function filesAt(cwd: string, paths: readonly string[]): string[] {
  const below = (folder: string): string[] =>
    fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const name = path.join(folder, entry.name);
      if (!entry.isDirectory()) return entry.isFile() ? name : [];
      return entry.name === "node_modules" || entry.name === ".git" ? [] : below(name);
    });
  const starts = (paths.length > 0 ? paths : ["."]).map((each) =>
    path.resolve(cwd, fs.existsSync(path.resolve(cwd, each)) ? each : "."),
  );
  return distinct(
    distinct(starts).flatMap((start) => (fs.statSync(start).isDirectory() ? below(start) : start)),
  ).filter((file) => isSelected(cwd, paths, file));
}

/** A file is renamed into its place, so that an interrupt leaves the old text or the new. */
export function writeWhole(file: string, text: string): void {
  const exists = fs.existsSync(file);
  const target = exists ? fs.realpathSync(file) : file;
  const draft = path.join(path.dirname(target), `.${path.basename(target)}.${String(process.pid)}.tmp`);
  try {
    fs.writeFileSync(draft, text);
    if (exists) fs.chmodSync(draft, fs.statSync(target).mode);
    fs.renameSync(draft, target);
  } finally {
    fs.rmSync(draft, { force: true });
  }
}
