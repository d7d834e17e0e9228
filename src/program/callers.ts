import type ts from "typescript";
import { type Invocation, invocationsIn, invocationsOf } from "../syntax/invocations.js";
import { filesListing } from "../syntax/listing.js";
import { codeFilesOf } from "./origin.js";

/** The invocations of a name, wherever the program has code. */
export function invocationsNamed(program: ts.Program, name: string): Invocation[] {
  return filesListing(codeFilesOf(program), invocationsIn, name).flatMap((file) => invocationsOf(file, name));
}
