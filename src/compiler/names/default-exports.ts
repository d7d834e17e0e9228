import { installedPackageOf } from "../origin.js";
import type { FileText } from "../typescript.js";

const DEFAULT_OF = "default of ";

/** The stand-in name for the default export of a module, from the last part of its path. */
export function defaultExportOf(module: string): string {
  const stem = module.slice(module.lastIndexOf("/") + 1).replace(/(\.d)?\.[cm]?[jt]sx?$/, "");
  return DEFAULT_OF + (/^\.*$/.test(stem) ? "index" : stem);
}

/** A default export has no name, so it is listed under whatever an import of its file, or its `declare module`, could end with. */
export function defaultExportNames(file: FileText, ambient: string | undefined): string[] {
  const [base = "", ...folders] = file.fileName.split("/").reverse();
  const modules = [
    base,
    ...(/^(index|main)\./.test(base) ? folders.slice(0, 3) : []),
    installedPackageOf(file),
    ambient,
  ];
  return ["default", ...modules.flatMap((each) => (each === undefined ? [] : defaultExportOf(each)))];
}
