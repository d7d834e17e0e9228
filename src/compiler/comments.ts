import { type Location, locationInSource, sourceTextOf } from "./locations.js";
import { type Comment, mappingOf } from "./mapping.js";
import { forEachComment, type ts } from "./typescript.js";

export interface SourceComment extends Pick<Comment, "until"> {
  /** With what opens and closes it, which in markup is `<!--` and `-->`. */
  text: string;
  location: Location;
}

/** A file's comments as it has them on disk, in source order. */
export function commentsIn(file: ts.SourceFile): SourceComment[] {
  const mapping = mappingOf(file);
  const ranges = [...(mapping?.comments() ?? [])];
  if (!mapping) forEachComment(file, (_, { pos, end }) => ranges.push({ start: pos, end }));
  return ranges.map(({ start, end, until }) => ({
    text: sourceTextOf(file).slice(start, end),
    location: locationInSource(file, start, end),
    until,
  }));
}
