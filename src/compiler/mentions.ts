import { codeFilesOf } from "./origin.js";
import { instantiationsIn } from "./syntax/instantiations.js";
import { type Invocation, invocationsIn, invocationsOf } from "./syntax/invocations.js";
import { filesListing } from "./syntax/listing.js";
import type { Program, ts } from "./typescript.js";

/** The invocations of a name, wherever the program has code. */
export function invocationsNamed(program: Program, name: string): Invocation[] {
  return filesListing(program, codeFilesOf, invocationsIn, name).flatMap((file) => invocationsOf(file, name));
}

/** Where the project writes a type's name: as a type, or to make an instance. */
export function mentionsOf(program: Program, typeName: string): ts.Node[] {
  return [instantiationsIn, invocationsIn].flatMap((byName) =>
    filesListing(program, codeFilesOf, byName, typeName).flatMap(
      (file): readonly ts.Node[] => byName(file).get(typeName) ?? [],
    ),
  );
}
