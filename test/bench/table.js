/**
 * Prints the head of a Markdown table, and returns a function that prints a row. Each column is a title and a function
 * that gives the cell of a row. Columns that are false are left out.
 */
export function startTable(...columns) {
  const shown = columns.filter(Boolean);
  const print = (cells) => console.log(`| ${cells.join(' | ')} |`);
  console.log();
  print(shown.map(([title]) => title));
  console.log(`|---|${'--:|'.repeat(shown.length - 1)}`);
  return (row) => print(shown.map(([, cellOf]) => cellOf(row) ?? ''));
}

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
