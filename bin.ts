#!/usr/bin/env node
import { rules } from "./index.js";
import { main } from "./src/cli/main.js";

process.exitCode = await main(process.argv.slice(2), Object.keys(rules));
