import type { Shelf } from "./model.js";

export const stock = new Map<Shelf, number>();

export function route(shelves: Shelf[]): Shelf[] {
  return shelves.toSorted((a, b) => (a.aisle > b.aisle ? 1 : 0));
}

export function passes(shelves: Shelf[], aisle: number, level: number): boolean {
  return shelves.includes({ aisle, level });
}
