// Renders definition files as Snowflake's DCM does: with the variables, and with every shared macro in reach.

import type { Environment } from 'minijinja-js';
import { type Findings, type Position, Refusal, type SourceFile } from '../../../model/diagnostic.js';
import { enforce } from '../../../model/limits.js';
import { suggest } from '../../../model/nearest.js';
import { parseBoolean } from '../../../source/shapes.js';
import { isNull, type Node, startOf } from '../../../source/tree.js';
import { Callbacks, refuse } from './callbacks.js';
import { limitPassed, withEngine } from './engine.js';
import { Marks } from './origins.js';
import { MISSING } from './strictness.js';
import { hasTags } from './tags.js';
import { namesIn, type SharedMacros, sharedMacros, sourceOf, type Template, templateOf } from './templates.js';
import { type Data, WrittenOrders } from './written-order.js';

export interface Variables {
  get(name: string): Node | undefined;
  names(): Iterable<string>;
  /** What `_snow.env_var` gives. */
  fromOutside(name: string): string | undefined;
}

/** `_snow.env_secret("TOKEN")` gives the name between these two, for the reader to turn into a `!secret`. */
export const SECRET_MARKS = ['\uE002', '\uE003'] as const;

function dataOf(node: Node, orders: WrittenOrders): Data {
  if (node.type === 'list') return node.items.map((item) => dataOf(item, orders));
  if (node.type === 'mapping') {
    orders.learn(node.entries.map(({ key }) => key.text));
    return Object.fromEntries(node.entries.map(({ key, value }) => [key.text, dataOf(value, orders)]));
  }
  if (node.tag)
    throw new Refusal(
      'template',
      node,
      `a definition cannot use a ${node.tag} variable`,
      'Declare that object in the rules.',
    );
  if (!node.plain) return node.text;
  if (isNull(node)) return null;
  return (
    parseBoolean(node.text) ??
    (String(Number(node.text)) === node.text && /\d$/.test(node.text) ? Number(node.text) : node.text)
  );
}

function startOfLine(file: SourceFile, line: number): Position {
  let offset = 0;
  for (let passed = 1; passed < line && file.text.includes('\n', offset); passed++)
    offset = file.text.indexOf('\n', offset) + 1;
  return { file, offset: offset + Math.max(0, file.text.slice(offset, offset + 200).search(/[^ \t]/)) };
}

class Renderer {
  readonly #orders = new WrittenOrders();
  readonly #globals = new Map<string, Data>();
  readonly #shared: SharedMacros;
  readonly #callbacks = new Callbacks();
  /** The first name that `_snow.env_var` had no value for. */
  #unset: string | undefined;

  constructor(
    private readonly templates: readonly Template[],
    private readonly variables: Variables,
    findings: Findings,
  ) {
    this.#shared = sharedMacros(templates, findings);
    for (const template of templates) {
      for (const piece of template.pieces) this.#orders.learnFrom(piece);
      for (const name of namesIn(template)) {
        const node = this.#globals.has(name) ? undefined : variables.get(name);
        if (node) this.#globals.set(name, dataOf(node, this.#orders));
      }
    }
  }

  #prepare(environment: Environment, marks: Marks | undefined): void {
    const undeclared = 'Give it a value for this environment, or add "| default(…)".';
    const missing = (name: string): never =>
      refuse(`${name} is not defined`, suggest(name, this.variables.names(), undeclared));
    const fromOutside = (name: string): string => {
      const value = this.variables.fromOutside(name);
      if (value === undefined) this.#unset ??= name;
      return value ?? '';
    };
    for (const [name, value] of this.#globals) environment.addGlobal(name, value);
    for (const [name, filter] of this.#orders.filters()) environment.addFilter(name, this.#callbacks.wrapped(filter));
    environment.addGlobal(MISSING, this.#callbacks.wrapped(missing));
    environment.addGlobal('_snow', { env_var: fromOutside, env_secret: (name: string) => SECRET_MARKS.join(name) });
    for (const template of this.templates.filter(({ holdsMacros }) => holdsMacros))
      environment.addTemplate(template.id, sourceOf(template, this.#shared, marks));
  }

  #refuseUnset({ file }: Template): void {
    const name = this.#unset;
    if (name === undefined) return;
    const at = { file, offset: Math.max(0, file.text.indexOf(name)) };
    throw new Refusal('unknown-variable', at, `${name} has no value`, `Pass --var ${name}=VALUE.`);
  }

  #refusal(error: unknown, current: Template | undefined): Refusal {
    if (error instanceof Refusal) return error;
    const said = String(Object(error).message).split('\n')[0] ?? '';
    const [, reason = said, index, line] = /^(.*) \(in template(\d+):(\d+)\)$/.exec(said) ?? [];
    const file = (this.templates[Number(index)] ?? current)?.file;
    const at = file && startOfLine(file, Number(line ?? 1));
    const limit = limitPassed(error);
    if (limit) enforce(limit, Infinity, at);
    const { fault } = this.#callbacks;
    if (fault)
      return new Refusal(
        fault.message.endsWith('not defined') ? 'unknown-variable' : 'template',
        at,
        fault.message,
        fault.fix,
      );
    if (reason.startsWith('undefined value'))
      return new Refusal(
        'unknown-variable',
        at,
        'something on this line is not defined',
        'Check its names, or add "| default(…)".',
      );
    return new Refusal(
      'template',
      at,
      `Jinja cannot render this: ${reason.replaceAll('_sfenv_', '')}`,
      'Mend the template.',
    );
  }

  render(wanted: readonly Template[], marks?: Marks): string[] {
    let current: Template | undefined;
    let size = 0;
    try {
      return withEngine((environment) => {
        this.#prepare(environment, marks);
        return wanted.map((template) => {
          current = template;
          const text = template.holdsMacros
            ? environment.renderTemplate(template.id, {})
            : environment.renderNamedStr(template.id, sourceOf(template, this.#shared, marks), {});
          this.#refuseUnset(template);
          size += marks ? 0 : text.length;
          enforce('bytes of definitions', size, startOf(template.file));
          return text;
        });
      });
    } catch (error) {
      throw this.#refusal(error, current);
    }
  }

  /** Marks can upset a template that computes with its own text. A diagnostic then has only the file. */
  originsOf(template: Template): (offset: number) => Position {
    const [marks, start] = [new Marks(), startOf(template.file)];
    try {
      return marks.originsIn(this.render([template], marks)[0] ?? '', start);
    } catch {
      return () => start;
    }
  }
}

/** The files as SQL, in the order of `macros` and then `definitions`. Throws a Refusal at the first fault. */
export function renderAll(
  macros: readonly SourceFile[],
  definitions: readonly SourceFile[],
  variables: Variables,
  findings: Findings,
): SourceFile[] {
  const files = [...macros, ...definitions];
  const holdsMacros = new Set(macros);
  const wanted = files
    .filter(({ text }) => hasTags(text))
    .map((file, index) => templateOf(file, index, holdsMacros.has(file)));
  if (wanted.length === 0) return files;
  const renderer = new Renderer(wanted, variables, findings);
  const texts = renderer.render(wanted);
  const rendered = new Map(
    wanted.map((template, index): [SourceFile, SourceFile] => {
      let origins: ((offset: number) => Position) | undefined;
      const origin = (offset: number): Position => {
        origins ??= renderer.originsOf(template);
        return origins(offset);
      };
      return [template.file, { ...template.file, text: texts[index] ?? '', origin }];
    }),
  );
  return files.map((file) => rendered.get(file) ?? file);
}
