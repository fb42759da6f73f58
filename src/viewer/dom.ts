/** Creates an element. Strings among the children become text, never markup. */
export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], 'style'>> = {},
  ...children: readonly (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function choice(id: string, names: readonly string[], selected: number): HTMLSelectElement {
  const select = create('select', { id }, ...names.map((name) => create('option', {}, name)));
  select.selectedIndex = selected;
  return select;
}

export const labelled = (text: string, control: Node): HTMLElement => create('label', {}, text, control);

export function formatted(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 1e-3 && size < 1e6)) return String(Number(value.toPrecision(digits)));
  return Number(value.toPrecision(digits)).toExponential();
}
