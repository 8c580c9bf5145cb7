// What `ritus page` fills in.

export interface PageDeck {
  file: string;
  label: string;
  text: string;
}

export interface PageData {
  version: string;
  own: PageDeck[];
  examples: PageDeck[];
  /** The code of worker.ts. */
  worker: string;
}
