// Builds the package after an install in the checkout, or from a git URL.
import { execSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const ROOT = path.join(import.meta.dirname, "..");
const run = (command, cwd) => execSync(command, { cwd, stdio: ["ignore", 2, 2] });

if (fs.existsSync(path.join(ROOT, "node_modules/rolldown"))) run("npm run build", ROOT);
else {
  // Bun installs no devDependencies of a git dependency, and Yarn may keep them in archives. They stay out of the user's project.
  const copy = fs.mkdtempSync(path.join(os.tmpdir(), "container-types-"));
  try {
    fs.cpSync(ROOT, copy, { recursive: true, filter: (file) => file !== path.join(ROOT, "node_modules") });
    run("npm ci --ignore-scripts --include=dev", copy);
    run("npm run build", copy);
    fs.cpSync(path.join(copy, "dist"), path.join(ROOT, "dist"), { recursive: true });
  } finally {
    fs.rmSync(copy, { recursive: true, force: true });
  }
}
