import { type CatalogEntry, fromPackage } from "../entry.js";
import { BYTES, SENT } from "../profiles.js";

const memento = {
  container: fromPackage("vscode")("Memento"),
  label: "a `Memento`",
};

export const vscode: CatalogEntry = {
  name: "vscode",
  covers: "`Memento#update`, the type claimed by its `get`, and `Webview#postMessage`",
  packages: ["vscode"],
  tried: 1,
  policies: [
    {
      ...memento,
      member: "update",
      parameter: "value",
      ...SENT,
      plain: { base: "json", rejects: { classLost: "Buffer" } },
    },
    {
      container: fromPackage("vscode")("Webview"),
      member: "postMessage",
      parameter: "message",
      label: "a webview's `postMessage`",
      ...SENT,
      plain: { base: "json", admits: BYTES },
    },
    { ...memento, member: "get", parameter: "T", parsed: "converted" },
  ],
};
