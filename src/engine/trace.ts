import type { FindingDescriptor } from "../../rules/rule.js";
import { lineTextAt, type Location, locationOf } from "../compiler/locations.js";
import { asWritten } from "../compiler/mapping.js";
import { type Question, stepsOf } from "../flow/evidence.js";
import type { TraceNode } from "../flow/trace.js";

/** One step of the way from where a value is made to where it goes wrong. */
export interface TraceStep {
  location: Location;
  text: string;
  /** The text of its first line. */
  source: string;
}

const MAX_STEPS = 24;

function toStep({ node, text }: TraceNode, location = locationOf(node)): TraceStep {
  const file = node.getSourceFile();
  return { location, text: asWritten(file, node.getStart(), text), source: lineTextAt(file, location) };
}

/** The source and the path lead up to the reported node, and the harm leads on from it. */
export function traceOf(
  { node, evidence = [] }: FindingDescriptor<string>,
  location: Location,
  message: string,
): TraceStep[] {
  const stepsFor = (question: Question): TraceNode[] => stepsOf(evidence, question, node);
  const steps = [
    ...[...stepsFor("source"), ...stepsFor("path")].flatMap((each) =>
      each.node === node ? [] : toStep(each),
    ),
    { location, text: message, source: lineTextAt(node.getSourceFile(), location) },
    ...stepsFor("harm").flatMap((each) => (each.node === node ? [] : toStep(each))),
  ];
  // A long way keeps its two ends, and the reported node.
  return steps.filter(
    (step, index) =>
      index < MAX_STEPS / 2 || index >= steps.length - MAX_STEPS / 2 || step.location === location,
  );
}
