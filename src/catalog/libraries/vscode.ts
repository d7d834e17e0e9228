import { type CatalogEntry, fromPackage } from "../entry.js";
import { SENT } from "../profiles.js";

const memento = {
  container: fromPackage("vscode")("Memento"),
  label: "a `Memento`",
};

export const vscode: CatalogEntry = {
  name: "vscode",
  covers: "`Memento#update`, and the type claimed by its `get`",
  packages: ["vscode"],
  policies: [
    { ...memento, member: "update", parameter: "value", ...SENT },
    { ...memento, member: "get", parameter: "T", parsed: "converted" },
  ],
};
