import fs from "node:fs";
import path from "node:path";
import { install, LIBRARIES, SCRATCH } from "./folders.js";

export function setup() {
  install(LIBRARIES);
  return () => {
    for (const folder of [SCRATCH, path.join(LIBRARIES, ".tmp")])
      fs.rmSync(folder, { recursive: true, force: true });
  };
}
