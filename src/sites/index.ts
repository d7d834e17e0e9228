import { ANNOTATION } from "./annotation.js";
import { ASSIGNMENT } from "./assignment.js";
import { CALL } from "./call.js";
import { CAST } from "./cast.js";
import { FACTORY } from "./factory.js";
import { INITIALISER } from "./initialiser.js";
import { JSX_ATTRIBUTE } from "./jsx-attribute.js";
import type { SiteKind } from "./kind.js";
import { PASSED_FUNCTION } from "./passed-function.js";
import { RESULT } from "./result.js";

export const SITE_KINDS: readonly SiteKind[] = [
  CALL,
  ANNOTATION,
  FACTORY,
  PASSED_FUNCTION,
  ASSIGNMENT,
  INITIALISER,
  RESULT,
  CAST,
  JSX_ATTRIBUTE,
];
