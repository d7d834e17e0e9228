// The globs of `files` and `ignores`, in a config and in a policy.

import fs from "node:fs";
import path from "node:path";
import { Minimatch } from "minimatch";
import { remember, toList } from "../collections.js";
import { relativePath } from "../compiler/locations.js";
import { foldersUpFrom } from "../compiler/origin.js";
import type { PolicyOptions } from "../policy/settings.js";

/** A folder stands for its files, where ESLint would want `src/**`. */
export function globsOfIgnores(written: string): string[] {
  const glob = written.replace(/(^|^!)\.(\/|$)/, "$1").replace(/\/$/, "");
  if (/^!?$/.test(glob)) return [`${glob}**`];
  return glob.endsWith("**") ? [glob] : [glob, `${glob}/**`];
}

/** `src/*` stands for just the files in `src`, as it does in ESLint. */
export function globsOfFiles(written: string): string[] {
  return written.startsWith("!") || /\*[^/]*$/.test(written) ? [written] : globsOfIgnores(written);
}

const CONFIG_NAME = /^(eslint\.config\.[cm]?[jt]s|oxlint\.config\.m?[jt]s|\.oxlintrc\.jsonc?)$/;

/** A linter does not tell a rule where its config is. It is the nearest one above the file, wherever the linter is run. */
export function configFolderFinder(fallback: string): (fileName: string) => string {
  const known = new Map<string, boolean>();
  const hasConfig = (folder: string): boolean =>
    remember(known, folder, () => {
      try {
        return fs.readdirSync(folder).some((name) => CONFIG_NAME.test(name));
      } catch {
        return false;
      }
    });
  return (fileName) => foldersUpFrom(path.dirname(fileName)).find(hasConfig) ?? fallback;
}

/** The last glob that fits decides, so one with a `!` takes back what came before it. */
function listTest(written: readonly string[], expand: (glob: string) => string[]): (file: string) => boolean {
  const globs = written.flatMap((text) =>
    expand(text.replace(/^!?(\.\/)?/, "")).map((glob) => ({
      isNegated: text.startsWith("!"),
      matcher: new Minimatch(glob, { dot: true }),
    })),
  );
  const startsWithAll = globs.every(({ isNegated }) => isNegated);
  return (file) => !(globs.findLast(({ matcher }) => matcher.match(file))?.isNegated ?? !startsWithAll);
}

/** Whether a policy holds in a file. Nothing if it holds in all. */
export function fileTestOf(
  { files, ignores }: PolicyOptions,
  rootOf: (fileName: string) => string,
): ((fileName: string) => boolean) | undefined {
  if ((files ?? ignores) === undefined) return undefined;
  const isListed = listTest(toList(files), globsOfFiles);
  const isIgnored = listTest(toList(ignores), globsOfIgnores);
  const ignoresAny = toList(ignores).some((glob) => !glob.startsWith("!"));
  return (fileName) => {
    const file = relativePath(rootOf(fileName), fileName);
    return isListed(file) && !(ignoresAny && isIgnored(file));
  };
}
