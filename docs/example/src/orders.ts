import type { Order } from "./model.js";
import { JobQueue, Packet, save } from "./transport.js";

export const reminders = new JobQueue<{ orderId: string; sendAt: Date }>();

export function toPacket(order: Order): Packet<[string, Date]> {
  return new Packet([order.id, order.placedAt]);
}

export function saveDraft(order: Order): void {
  save(`draft:${order.id}`, order);
}

export function medianQuantity(order: Order): number {
  const quantities = order.lines.map((line) => line.quantity).sort();
  return quantities[Math.floor(quantities.length / 2)];
}
