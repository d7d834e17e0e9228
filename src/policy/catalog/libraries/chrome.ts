import path from "node:path";
import type ts from "typescript";
import { memoize } from "../../../collections.js";
import { foldersUpFrom, projectFilesOf, readJsonField } from "../../../program/origin.js";
import { keyOf } from "../../../syntax/expressions.js";
import { isFunctionLiteral } from "../../../syntax/functions.js";
import { argumentsOf } from "../../../syntax/invocations.js";
import { invocationsOf } from "../../../syntax/value-uses.js";
import type { Adjustment, Project, Use } from "../../model.js";
import { type CatalogEntry, fromPackage } from "../entry.js";

const own = fromPackage("chrome");
const json = { plain: "json", receiver: "untyped" } as const;

const clonesMessages = memoize((file: ts.SourceFile): boolean =>
  foldersUpFrom(path.dirname(file.fileName))
    .flatMap((folder) => ["", "public", "static"].map((inner) => path.join(folder, inner, "manifest.json")))
    .some((manifest) => readJsonField(manifest, "message_serialization") === "structured_clone"),
);

function messageFormat({ node }: Use): Adjustment | undefined {
  return clonesMessages(node.getSourceFile()) ? { profile: "clone" } : undefined;
}

/** A listener may call its third parameter anything. */
function responderNames({ program }: Project): string[] {
  return projectFilesOf(program)
    .flatMap((file) => invocationsOf(file, "addListener"))
    .flatMap((call) => argumentsOf(call).filter(isFunctionLiteral))
    .flatMap((listener) => keyOf(listener.parameters[2]?.name) ?? []);
}

const message = { ...json, label: "Chrome messaging", adjust: messageFormat };

export const chrome: CatalogEntry = {
  name: "chrome",
  covers: "extension messages and responses, `storage.set` and the `args` of `executeScript`",
  packages: ["chrome"],
  policies: [
    { container: own("sendMessage", "sendNativeMessage"), parameter: "message", ...message },
    { container: own("Port"), member: "postMessage", parameter: "message", ...message },
    { container: own("sendResponse"), parameter: "response", calledAs: responderNames, ...message },
    { container: own("StorageArea"), member: "set", label: "Chrome storage", parameter: "items", ...json },
    { container: own("executeScript"), parameter: "injection.args", ...json },
  ],
};
