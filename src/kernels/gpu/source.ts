// A kernel of gpu.js has no arrays of its own, so small matrices must be written out entry by entry. This writes them:
// a scalar is the text of an expression, and a vector or a matrix is an array of those, row by row.

export type Scalar = string;
export type Scalars = readonly Scalar[];

export const [X, Y, Z] = ['this.thread.x', 'this.thread.y', 'this.thread.z'];

export const listOf = <T>(length: number, entry: (index: number) => T): T[] =>
  Array.from({ length }, (_, k) => entry(k));

/** A number as a literal that is read as a float. */
export const literal = (value: number): Scalar => `(${value.toExponential(9)})`;

export const times = (a: Scalar, b: Scalar): Scalar =>
  a === '0' || b === '0' ? '0' : a === '1' ? b : b === '1' ? a : `${a} * ${b}`;

export function sum(...terms: Scalars): Scalar {
  const kept = terms.filter((term) => term !== '0');
  return kept.length > 1 ? `(${kept.join(' + ')})` : (kept[0] ?? '0');
}

export const negative = (a: Scalar): Scalar => (a === '0' ? a : `(-${a})`);
export const dot = (a: Scalars, b: Scalars): Scalar =>
  sum(...listOf(Math.min(a.length, b.length), (k) => times(a[k], b[k])));

/** The 3×3 matrix of a stress. */
export const symmetric = ([xx, yy, zz, xy, yz, xz]: Scalars): Scalar[] => [xx, xy, xz, xy, yy, yz, xz, yz, zz];

export function transposed(matrix: Scalars): Scalar[] {
  const order = Math.sqrt(matrix.length);
  return matrix.map((_, k) => matrix[order * (k % order) + Math.floor(k / order)]);
}

/** The statements of one kernel. */
export class Source {
  private readonly lines: string[] = [];
  private count = 0;

  /** Emits a statement that evaluates the expression once, and returns the name of the result. */
  value(expression: Scalar): Scalar {
    if (/^\w+$/.test(expression)) return expression;
    this.lines.push(`const v${++this.count} = ${expression};`);
    return `v${this.count}`;
  }

  values(expressions: Scalars): Scalar[] {
    return expressions.map((expression) => this.value(expression));
  }

  variable(initial: Scalar = '0'): Scalar {
    this.lines.push(`let v${++this.count} = ${initial};`);
    return `v${this.count}`;
  }

  assign(variable: Scalar, expression: Scalar): void {
    this.lines.push(`${variable} = ${expression};`);
  }

  add(variable: Scalar, expression: Scalar): void {
    if (expression !== '0') this.lines.push(`${variable} += ${expression};`);
  }

  /** Emits a loop whose index runs from 0 to `count` − 1. */
  repeat(count: number | Scalar, body: (index: Scalar) => void): void {
    const index = `i${++this.count}`;
    this.lines.push(`for (let ${index} = 0; ${index} < ${count}; ${index}++) {`);
    body(index);
    this.lines.push('}');
  }

  breakIf(condition: string): void {
    this.lines.push(`if (${condition}) { break; }`);
  }

  /** Σ term(index) */
  total(count: number | Scalar, term: (index: Scalar) => Scalar): Scalar {
    const total = this.variable();
    this.repeat(count, (index) => this.add(total, term(index)));
    return total;
  }

  /** A x for a square matrix. */
  apply(matrix: Scalars, vector: Scalars): Scalar[] {
    return vector.map((_, i) => this.value(dot(matrix.slice(i * vector.length), vector)));
  }

  /** A B … for square matrices. */
  product(first: Scalars, ...others: readonly Scalars[]): Scalar[] {
    const order = Math.sqrt(first.length);
    return others.reduce<Scalar[]>(
      (left, right) =>
        listOf(order, (i) => this.apply(transposed(right), left.slice(i * order, (i + 1) * order))).flat(),
      [...first],
    );
  }

  /** Emits the elimination of a matrix, given by columns, without pivoting. Returns a function that emits a solve. */
  factor(columns: readonly Scalars[]): (rightSide: Scalars) => Scalar[] {
    const steps: ((vector: Scalars) => Scalar[])[] = [];
    const solve = (vector: Scalars): Scalar[] => steps.reduce((current, step) => step(current), this.values(vector));
    for (const [k, given] of columns.entries()) {
      const column = solve(given);
      const inverse = this.value(`1 / ${column[k]}`);
      steps.push((vector) => {
        const pivotal = this.value(times(vector[k], inverse));
        return vector.map((entry, i) =>
          i === k ? pivotal : this.value(sum(entry, negative(times(pivotal, column[i])))),
        );
      });
    }
    return solve;
  }

  toFunction(parameters: readonly string[], result: Scalar | Scalars): string {
    const returned = typeof result === 'string' ? result : `[${result.join(', ')}]`;
    return `function (${parameters.join(', ')}) {\n${this.lines.join('\n')}\nreturn ${returned};\n}`;
  }
}
