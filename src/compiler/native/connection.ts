import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { manifest } from "../../manifest.js";
import { readJsonField } from "../origin.js";
import { ts } from "../typescript.js";
import { Client, type Protocol } from "./client.js";
import { NativeFailure } from "./failure.js";

export type Method = keyof Protocol.APIMethodInfo;
export type Params<Name extends Method> = Protocol.APIMethodInfo[Name]["params"];
export type Result<Name extends Method> = Protocol.APIMethodInfo[Name]["result"];

const MAX_WINDOWS_PATH = 248;

/** The compiler that is installed with this package, or else why there is none. */
export function findExecutable(): { file: string } | { problem: string } {
  if (process.versions.pnp) return { problem: "it cannot read packages under Plug'n'Play" };
  const name = `@typescript/typescript-${process.platform}-${process.arch}`;
  const version = manifest.optionalDependencies[name];
  if (version === undefined) return { problem: "there is none for this platform" };
  const folders = (createRequire(import.meta.url).resolve.paths(name) ?? []).map((each) =>
    path.join(each, name),
  );
  const folder = folders.find(
    (each) => readJsonField(path.join(each, "package.json"), "version") === version,
  );
  const file = folder && path.join(folder, "lib", process.platform === "win32" ? "tsc.exe" : "tsc");
  try {
    fs.accessSync(file ?? "", fs.constants.X_OK);
    const real = fs.realpathSync(file ?? "");
    return { file: real.length < MAX_WINDOWS_PATH ? real : path.toNamespacedPath(real) };
  } catch {
    return { problem: `the optional dependency ${name}@${version} is not installed` };
  }
}

/** Go collects each time that its heap has doubled, but nearly all that a loading program allocates stays alive. */
const GO_SETTINGS = { GOGC: "400" };

/** The client has no option for its process's environment. */
function withGoSettings<Value>(start: () => Value): Value {
  const added = Object.entries(GO_SETTINGS).filter(([name]) => process.env[name] === undefined);
  Object.assign(process.env, Object.fromEntries(added));
  try {
    return start();
  } finally {
    for (const [name] of added) Reflect.deleteProperty(process.env, name);
  }
}

const HAS_ENDED = /^(Unexpected EOF|EPIPE|ECONNRESET|EOF)/;

/** A signal, such as that of a resized terminal, interrupts a read or a write that waits. */
function uninterrupted<Args extends unknown[]>(call: (...args: Args) => number): typeof call {
  return (...args) => {
    for (;;)
      try {
        return call(...args);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EINTR") throw error;
      }
  };
}

/** The process of TypeScript 7. It ends with ours, as that closes its input. */
export class Connection {
  private readonly client: Client;
  /** It is kept, in case that something on the way catches it. */
  failure: NativeFailure | undefined;

  constructor(executable: string, cwd: string) {
    const { useCaseSensitiveFileNames } = ts.sys;
    try {
      this.client = withGoSettings(
        () => new Client({ tsserverPath: executable, cwd, useCaseSensitiveFileNames }),
      );
    } catch (error) {
      throw new NativeFailure("TypeScript 7 cannot be started", error);
    }
    Object.assign(Reflect.get(this.client, "channel") as object, {
      fs: { ...fs, readSync: uninterrupted(fs.readSync), writeSync: uninterrupted(fs.writeSync) },
    });
    this.ask("initialize", null);
  }

  fail(what: string, cause?: unknown): never {
    throw (this.failure ??= new NativeFailure(what, cause));
  }

  private failAt(method: string, error: unknown): never {
    return error instanceof Error && HAS_ENDED.test(error.message)
      ? this.fail("The process of TypeScript 7 has ended unexpectedly")
      : this.fail(`TypeScript 7 failed at ${method}`, error);
  }

  ask<Name extends Method>(method: Name, params: Params<Name>): Result<Name> {
    if (this.failure) throw this.failure;
    try {
      return this.client.apiRequest(method, params);
    } catch (error) {
      return this.failAt(method, error);
    }
  }

  treeOf(params: Params<"getSourceFile">): Uint8Array | undefined {
    if (this.failure) throw this.failure;
    try {
      return this.client.apiRequestBinary("getSourceFile", params);
    } catch (error) {
      return this.failAt("getSourceFile", error);
    }
  }

  /** Answers the compiler's calls of this name. */
  answer(name: string, callback: (params: never) => unknown): void {
    this.client.registerCallback(name, callback as (params: unknown) => unknown);
  }

  close(): void {
    this.client.close();
  }
}
