import path from "node:path";
import { memoize } from "../../collections.js";
import { foldersUpFrom, readJsonField } from "../../compiler/origin.js";
import type { ts } from "../../compiler/typescript.js";
import type { Adjustment, BoundaryValue } from "../../constraints/plain/index.js";
import { readProfile } from "../../constraints/plain/profile.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("chrome");
const json = { plain: "json", receiver: "untyped" } as const;

/** These two convert a value without calling its `toJSON`. */
const stored = { base: "json", rejects: { emptied: ["Date", "URL"] }, withToJSON: "classLost" } as const;

const clonesMessages = memoize((file: ts.SourceFile): boolean =>
  foldersUpFrom(path.dirname(file.fileName))
    .flatMap((folder) => ["", "public", "static"].map((inner) => path.join(folder, inner, "manifest.json")))
    .some((manifest) => readJsonField(manifest, "message_serialization") === "structured_clone"),
);

function messageFormat({ node }: BoundaryValue): Adjustment | undefined {
  return clonesMessages(node.getSourceFile()) ? { profile: readProfile("clone") } : undefined;
}

const message = { ...json, label: "Chrome messaging", adjust: messageFormat };

export const chrome: CatalogEntry = {
  name: "chrome",
  covers: "extension messages and responses, `storage.set` and the `args` of `executeScript`",
  packages: ["chrome"],
  tried: 0,
  policies: [
    { container: own("sendMessage", "sendNativeMessage"), parameter: "message", ...message },
    { container: own("Port"), member: "postMessage", parameter: "message", ...message },
    { container: own("sendResponse"), parameter: "response", handedOutBy: "addListener", ...message },
    {
      container: own("StorageArea"),
      member: "set",
      label: "Chrome storage",
      parameter: "items",
      ...json,
      plain: stored,
    },
    {
      container: own("executeScript"),
      parameter: "injection.args[]",
      receiver: "alike",
      plain: { ...stored, whole: { rejects: { throws: "undefined" } } },
    },
  ],
};
