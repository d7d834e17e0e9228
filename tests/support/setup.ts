import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { COMPONENT_TOOLS, CURRENT, install, LIBRARIES, makeFolder, SCRATCH } from "./folders.js";

export function setup() {
  install(LIBRARIES);
  install(CURRENT);
  install(COMPONENT_TOOLS);
  const homes = makeFolder(os.tmpdir());
  process.env.USER_HOMES = homes;
  return () => {
    for (const folder of [homes, SCRATCH, path.join(LIBRARIES, ".tmp"), path.join(CURRENT, ".tmp")])
      fs.rmSync(folder, { recursive: true, force: true });
  };
}
