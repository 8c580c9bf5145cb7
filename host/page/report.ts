// The script of report.html.

import { Figure } from './figure.ts';

for (const figure of document.querySelectorAll('figure')) {
  const texts = (selector: string) => [...figure.querySelectorAll(selector)].map((node) => node.textContent);
  const chart = { title: texts('figcaption')[0], notes: texts('p'), ...JSON.parse(texts('script')[0]) };
  new Figure(figure).show(chart);
}
