type Child = Node | string | false | undefined;

/** Strings become text nodes, so no name can be markup. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function button(label: Child, onClick: () => void, attributes: Record<string, string> = {}): HTMLButtonElement {
  const element = el('button', { type: 'button', ...attributes }, label);
  element.addEventListener('click', onClick);
  return element;
}

/** Shows a long list a page at a time. */
export function appendPaged<T>(
  parent: HTMLElement,
  items: readonly T[],
  size: number,
  render: (item: T) => HTMLElement,
  start = 0,
): void {
  parent.append(...items.slice(start, start + size).map(render));
  const left = items.length - start - size;
  if (left <= 0) return;
  const more = el(parent.tagName === 'UL' ? 'li' : 'span', { class: 'more' });
  more.append(
    button(`Show more (${left} left)`, () => {
      const position = parent.children.length - 1;
      more.remove();
      appendPaged(parent, items, size, render, start + size);
      const next = parent.children[position];
      (next?.querySelector('button') ?? (next instanceof HTMLButtonElement ? next : undefined))?.focus();
    }),
  );
  parent.append(more);
}
