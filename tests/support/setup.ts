import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import {
  BACKENDS,
  COMPONENT_TOOLS,
  CURRENT,
  install,
  LIBRARIES,
  makeFolder,
  MORE,
  SCRATCH,
  STATE,
} from "./folders.js";

export function setup() {
  install(LIBRARIES);
  install(CURRENT);
  install(MORE);
  install(COMPONENT_TOOLS);
  const homes = makeFolder(os.tmpdir());
  process.env.USER_HOMES = homes;
  return () => {
    for (const folder of [
      homes,
      SCRATCH,
      ...[LIBRARIES, CURRENT, MORE, STATE, BACKENDS].map((each) => path.join(each, ".tmp")),
    ])
      fs.rmSync(folder, { recursive: true, force: true });
  };
}
