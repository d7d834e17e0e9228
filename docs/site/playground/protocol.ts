export const PRESETS = ["recommended", "strict"] as const;

/** All that a link holds. */
export interface State {
  code: string;
  /** A config in JavaScript, which is parsed and never run. */
  settings: string;
  preset: (typeof PRESETS)[number];
}

export interface Question extends State {
  /** The line under the cursor, from 1. */
  line: number;
}

/** One step of the way from where a value is made to where it goes wrong. */
export interface Step {
  text: string;
  /** The text of its line. */
  source: string;
  /** Absent for a step in the standard library. */
  place?: { line: number; from: number; to: number };
}

export interface Squiggle {
  from: number;
  to: number;
  isWarning: boolean;
  source: string;
  message: string;
  edits: { name: string; from: number; to: number; insert: string }[];
  trace: Step[];
}

export interface Answer {
  squiggles: Squiggle[];
  /** For each site on the line, its sentences. */
  explanation: string[][];
  settingsError?: string;
}
