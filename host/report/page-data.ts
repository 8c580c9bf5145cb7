// What `ritus page` writes into the web page, for its script to read.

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
