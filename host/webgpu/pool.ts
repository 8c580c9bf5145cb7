/** Lends each of its items to one task at a time. Tasks start in the order in which they came. */
export class Pool<Item> {
  private readonly free: Item[];
  private readonly waiting: ((item: Item) => void)[] = [];

  constructor(items: Item[]) {
    this.free = [...items];
  }

  async use<T>(task: (item: Item) => Promise<T>): Promise<T> {
    const item = this.free.pop() ?? (await new Promise<Item>((resolve) => this.waiting.push(resolve)));
    try {
      return await task(item);
    } finally {
      const next = this.waiting.shift();
      if (next) next(item);
      else this.free.push(item);
    }
  }
}
