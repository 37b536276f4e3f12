// The first program of each section of docs/recipes.md, without its import, by the section's title.
import { readFileSync } from 'node:fs';

const page = readFileSync(new URL('../docs/recipes.md', import.meta.url), 'utf8');

export const RECIPES = new Map(
  page.split(/^## /m).map((section) => [section.split('\n')[0], /^```js\nimport .*\n([^]*?)^```/m.exec(section)?.[1]]),
);
