export interface Line {
  sku: string;
  quantity: number;
  tags: Set<string>;
}

export interface Order {
  id: string;
  placedAt: Date;
  lines: Line[];
}

export interface Shelf {
  aisle: number;
  level: number;
}
