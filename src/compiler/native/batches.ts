interface List<Item> {
  items: readonly Item[];
  answered: number;
}

/**
 * Asks one question about several items of a list at once. A walk asks about a type's members in order, but may stop at any.
 * So a batch is no larger than the number answered so far, and at most half of the answers are in vain.
 */
export class Batches<Item extends object, Answer> {
  private readonly answers = new Map<Item, Answer>();
  private readonly lists = new Map<Item, List<Item>>();

  constructor(private readonly ask: (items: readonly Item[]) => readonly Answer[]) {}

  /** Says that these are likely to be asked about one after the other. */
  expect<Items extends readonly Item[]>(items: Items): Items {
    const list = { items, answered: 0 };
    for (const item of items) this.lists.set(item, list);
    return items;
  }

  answerFor(item: Item): Answer {
    if (!this.answers.has(item)) {
      const list = this.lists.get(item) ?? { items: [item], answered: 0 };
      const start = list.items.indexOf(item);
      const batch = list.items
        .slice(start, start + list.answered + 1)
        .filter((each) => !this.answers.has(each));
      list.answered += batch.length;
      this.ask(batch).forEach((answer, index) => this.answers.set(batch[index] as Item, answer));
    }
    return this.answers.get(item) as Answer;
  }
}
