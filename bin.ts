#!/usr/bin/env node
import { main } from "./src/hosts/cli/main.js";

process.exitCode = await main(process.argv.slice(2));
