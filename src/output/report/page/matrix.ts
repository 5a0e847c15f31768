import type { Select } from './detail.js';
import { button, el } from './dom.js';
import { type Cell, type Model, NEW, OLD } from './model.js';

const byName = new Intl.Collator('en', { numeric: true }).compare;
const LEVELS = ['none', 'usage', 'read', 'write', 'own'];
const MOVES: Readonly<Record<string, readonly [number, number]>> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

/** One direction of the matrix. Only a page of it is in the document, which is what keeps a large one quick. */
class Axis {
  readonly filter: HTMLInputElement;
  readonly pager = el('span', { class: 'pager' });
  readonly #position = el('span', { 'aria-live': 'polite' });
  readonly #back: HTMLButtonElement;
  readonly #forward: HTMLButtonElement;
  #start = 0;

  constructor(
    private readonly noun: string,
    private readonly size: number,
    redraw: () => void,
  ) {
    this.filter = el('input', { type: 'text', placeholder: `Filter ${noun}`, 'aria-label': `Filter ${noun}` });
    const moveTo = (start: number): void => {
      this.#start = Math.max(0, start);
      redraw();
    };
    this.filter.addEventListener('input', () => moveTo(0));
    this.#back = button('‹', () => moveTo(this.#start - size), { class: 'step', 'aria-label': `Previous ${noun}` });
    this.#forward = button('›', () => moveTo(this.#start + size), { class: 'step', 'aria-label': `Next ${noun}` });
    this.pager.append(this.#position, this.#back, this.#forward);
  }

  matches(name: string): boolean {
    return name.toLowerCase().includes(this.filter.value.trim().toLowerCase());
  }

  page(items: readonly number[]): number[] {
    this.#start = Math.min(this.#start, Math.max(0, Math.ceil(items.length / this.size) - 1) * this.size);
    const end = Math.min(items.length, this.#start + this.size);
    this.pager.hidden = items.length <= this.size;
    this.#position.textContent = `${this.noun} ${this.#start + 1}–${end} of ${items.length}`;
    this.#back.setAttribute('aria-disabled', String(this.#start === 0));
    this.#forward.setAttribute('aria-disabled', String(end === items.length));
    return items.slice(this.#start, end);
  }
}

function drawCell(cell: Cell | undefined, place: string, onClick: () => void): HTMLElement {
  const [was, is] = [cell?.level[OLD] ?? 0, cell?.level[NEW] ?? 0];
  const change = !cell?.changed ? '' : is > was ? 'gained' : is < was ? 'lost' : 'changed';
  const sign = { gained: '+ ', lost: '− ', changed: '± ', '': '' }[change];
  const label = `${place}: ${LEVELS[is]}${change ? `, ${change}, was ${LEVELS[was]}` : ''}`;
  const text = cell ? `${sign}${LEVELS[is]}` : '·';
  return el(
    'td',
    {},
    button(text, onClick, { class: `cell ${LEVELS[is]} ${change}`, 'aria-label': label, title: label, tabindex: '-1' }),
  );
}

/** The table is one tab stop, and the arrow keys move within it. */
function enableArrows(table: HTMLTableElement): void {
  table.addEventListener('keydown', (event) => {
    const [down, across] = MOVES[event.key] ?? [];
    const cell = event.target instanceof Element ? event.target.closest<HTMLTableCellElement>('td, th') : null;
    const row = cell?.closest('tr');
    if (down === undefined || across === undefined || !cell || !row) return;
    event.preventDefault();
    table.rows[row.rowIndex + down]?.cells[cell.cellIndex + across]?.querySelector('button')?.focus();
  });
  table.addEventListener('focusin', (event) => {
    table.querySelector('[tabindex="0"]')?.setAttribute('tabindex', '-1');
    if (event.target instanceof Element) event.target.setAttribute('tabindex', '0');
  });
}

export function matrix(model: Model, select: Select): HTMLElement {
  const { principals, objects, change } = model.data;
  const jobs = [...principals.keys()]
    .filter((index) => principals[index]?.[1] === 'job' || principals[index]?.[1] === 'share')
    .sort((a, b) => byName(model.principalName(a), model.principalName(b)));
  const used = new Set(jobs.flatMap((job) => [...model.cellsOf(job).keys()]));
  const rowName = (row: number): string => `${model.objectName(row)}${objects[row]?.[1] === 'database' ? '.*' : ''}`;
  const schemas = [...objects.keys()]
    .filter((index) => objects[index]?.[1] === 'schema' || used.has(index))
    .sort((a, b) => byName(rowName(a), rowName(b)));
  const table = el('table', { role: 'grid', 'aria-label': 'Access of each role to each schema' });
  const nothing = el('p', { class: 'hint' }, 'Nothing to show.');
  const changedOnly = el('input', { type: 'checkbox' });
  const rows = new Axis('schemas', 25, draw);
  const columns = new Axis('roles', 14, draw);

  function draw(): void {
    const shows = (job: number, row: number): boolean =>
      changedOnly.checked ? model.cellsOf(job).get(row)?.changed === true : model.cellsOf(job).has(row);
    let someJobs = jobs.filter((job) => columns.matches(model.principalName(job)));
    let someSchemas = schemas.filter((row) => rows.matches(rowName(row)));
    // Once one side is narrowed, the other keeps only what has to do with it.
    if (changedOnly.checked || columns.filter.value)
      someSchemas = someSchemas.filter((row) => someJobs.some((job) => shows(job, row)));
    if (changedOnly.checked || rows.filter.value)
      someJobs = someJobs.filter((job) => someSchemas.some((row) => shows(job, row)));
    const shown = columns.page(someJobs);
    const header = (scope: string, name: string, onClick: () => void): HTMLElement =>
      el('th', { scope }, button(name, onClick, { class: 'head', tabindex: '-1', title: name }));
    const body = rows.page(someSchemas).map((object) => {
      const cells = shown.map((principal) =>
        drawCell(model.cellsOf(principal).get(object), `${model.principalName(principal)} on ${rowName(object)}`, () =>
          select({ principal, object }),
        ),
      );
      return el(
        'tr',
        {},
        header('row', rowName(object), () => select({ object })),
        ...cells,
      );
    });
    const head = el(
      'tr',
      {},
      el('td'),
      ...shown.map((principal) =>
        header(
          'col',
          `${principals[principal]?.[1] === 'share' ? 'share ' : ''}${model.principalName(principal)}`,
          () => select({ principal }),
        ),
      ),
    );
    table.classList.toggle('narrow', shown.length > 5);
    table.replaceChildren(el('thead', {}, head), el('tbody', {}, ...body));
    (table.querySelector('tbody td button') ?? table.querySelector('button'))?.setAttribute('tabindex', '0');
    table.hidden = body.length === 0;
    nothing.hidden = !table.hidden;
  }

  changedOnly.addEventListener('change', draw);
  enableArrows(table);
  draw();
  return el(
    'section',
    { 'aria-label': 'Matrix' },
    el('h2', {}, 'Roles by schema'),
    el(
      'div',
      { class: 'controls' },
      rows.filter,
      columns.filter,
      change && el('label', {}, changedOnly, ' Only changes'),
      rows.pager,
      columns.pager,
    ),
    el('div', { class: 'scroll' }, table),
    nothing,
    el(
      'p',
      { class: 'hint' },
      `A cell is the role's strongest privilege on the schema or anything in it.${change ? ' + stronger, − weaker, ± other privileges.' : ''} Arrow keys move, Enter shows the path.`,
    ),
  );
}
