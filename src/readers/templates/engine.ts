// Handlebars parses; this file runs the result. Running it here and not as generated JavaScript means that a template
// can reach nothing but its variables, and that its work can be counted against a limit.
import { remember } from '../../model/collections.js';
import { type Position, Refusal } from '../../model/diagnostic.js';
import { enforce } from '../../model/limits.js';
import { suggest } from '../../model/nearest.js';
import { parseBoolean } from '../../source/shapes.js';
import { isNull, keyword, type Mapping, type Node, scalar } from '../../source/tree.js';
import type { Helpers } from './helpers.js';
import { Variables } from './variables.js';

type Program = hbs.AST.Program;
type Path = hbs.AST.PathExpression;
type Call = hbs.AST.MustacheStatement | hbs.AST.BlockStatement | hbs.AST.SubExpression;
type Statement =
  hbs.AST.ContentStatement | hbs.AST.CommentStatement | hbs.AST.MustacheStatement | hbs.AST.BlockStatement;
type Expression = Path | hbs.AST.SubExpression | hbs.AST.StringLiteral | hbs.AST.NumberLiteral | hbs.AST.BooleanLiteral;

/** Where a piece of output comes from: the template's own text, or a value. */
export interface Piece {
  readonly text: string;
  readonly source: 'template' | 'value' | 'sql';
  readonly location: hbs.AST.SourceLocation;
}

export interface Run {
  readonly at: Position;
  readonly helpers: Helpers;
  /** An undefined variable is empty, and not an error. */
  readonly lenient?: boolean;
}

const fieldIndex = new WeakMap<Mapping, Map<string, Node>>();

export function fieldOf(node: Node | undefined, name: string): Node | undefined {
  if (node?.type === 'list') return /^\d+$/.test(name) ? node.items[Number(name)] : undefined;
  if (node?.type !== 'mapping') return undefined;
  const index = fieldIndex.get(node) ?? new Map(node.entries.map(({ key, value }) => [keyword(key.text), value]));
  fieldIndex.set(node, index);
  return index.get(name);
}

function isEmpty(node: Node | undefined): boolean {
  if (!node) return true;
  return node.type === 'scalar'
    ? isNull(node) || node.text === ''
    : (node.type === 'list' ? node.items : node.entries).length === 0;
}

function isTrue(node: Node | undefined): node is Node {
  return !isEmpty(node) && (node?.type !== 'scalar' || parseBoolean(node.text) !== false);
}

export class Engine {
  readonly #programs = new Map<string, Program>();
  #work = 0;

  constructor(private readonly parseText: (text: string) => Program) {}

  /** Counts work against the limit: one unit is about one value, or one short text. */
  spend(units: number, at: Position): void {
    this.#work += units;
    enforce('steps of template expansion', this.#work, at);
  }

  parse(text: string, at: Position): Program {
    return remember(this.#programs, text, () => {
      // The parser takes far longer over a character than the rest does, and recurses on nesting.
      this.spend(text.length, at);
      try {
        return this.parseText(text);
      } catch (error) {
        const lines = (error instanceof Error ? error.message : '').split('\n');
        const line = Number(
          /line (\d+)| - (\d+):\d+$/
            .exec(lines[0] ?? '')
            ?.slice(1)
            .join('') ?? 1,
        );
        const offset = at.offset > 0 ? at.offset : text.split('\n', line - 1).join('\n').length + Math.min(line - 1, 1);
        const reason = lines.length > 1 ? 'a "{{" is not closed, or holds something unexpected' : lines[0];
        throw new Refusal(
          'template',
          { ...at, offset },
          `the template cannot be read: ${reason}`,
          'Write \\{{ for two braces that are only text.',
        );
      }
    });
  }

  /** The value of a template that is one whole `{{x}}`, with its type. */
  wholeValue(program: Program, variables: Variables, run: Run): Node | undefined {
    const [only, other] = program.body as Statement[];
    return only?.type === 'MustacheStatement' && !other ? this.#required(only, variables, run) : undefined;
  }

  pieces(program: Program | undefined, variables: Variables, run: Run, out: Piece[] = [], depth = 0): Piece[] {
    enforce('levels of nesting', depth, run.at);
    for (const statement of (program?.body ?? []) as Statement[]) {
      const location = statement.loc;
      if (statement.type === 'ContentStatement') out.push({ text: statement.value, source: 'template', location });
      else if (statement.type === 'MustacheStatement') {
        const text = this.#text(this.#required(statement, variables, run), run);
        out.push({
          text,
          source: run.helpers.get(nameOf(statement))?.safeInSql && statement.params.length > 0 ? 'sql' : 'value',
          location,
        });
      } else if (statement.type === 'BlockStatement') this.#block(statement, variables, run, out, depth + 1);
      else if (statement.type !== 'CommentStatement')
        throw new Refusal(
          'template',
          run.at,
          'partials and decorators are not supported',
          'Use !include or an anchor.',
        );
      this.spend(1 + ((out.at(-1)?.text.length ?? 0) >> 4), run.at);
    }
    return out;
  }

  #block(block: hbs.AST.BlockStatement, variables: Variables, run: Run, out: Piece[], depth: number): void {
    const name = nameOf(block);
    const [subject] = block.params as Expression[];
    const inside = (program: Program | undefined, layer = variables, into = out): Piece[] =>
      this.pieces(program, layer, run, into, depth);
    const helper = run.helpers.get(name);
    if (helper && !subject && helper.takes[0] === 1) {
      const text = inside(block.program, variables, [])
        .map((piece) => piece.text)
        .join('');
      out.push({ text: helper.run(text), source: 'value', location: block.loc });
      return;
    }
    if (subject && !['if', 'unless', 'each', 'with'].includes(name))
      throw new Refusal('template', run.at, `there is no block helper ${name}`, 'There are if, unless, each and with.');
    const tested = name === 'if' || name === 'unless' || !subject;
    const value = tested
      ? this.#optional(subject ?? block.path, variables, run)
      : this.#argument(subject, variables, run);
    if (subject && tested) inside(isTrue(value) === (name === 'if') ? block.program : block.inverse);
    else if (!isTrue(value)) inside(block.inverse);
    else {
      const repeats = name === 'each' || (!subject && value.type === 'list');
      const items =
        !repeats || value.type === 'scalar'
          ? [value]
          : value.type === 'list'
            ? value.items
            : value.entries.map((entry) => entry.value);
      items.forEach((item, index) => {
        const key = repeats && value.type === 'mapping' ? value.entries[index]?.key.text : undefined;
        const data = {
          '@index': index,
          '@key': key ?? index,
          '@first': index === 0,
          '@last': index === items.length - 1,
        };
        const lookInto = (field: string): Node | undefined => {
          if (repeats && field.startsWith('@'))
            return scalar(String(data[field as keyof typeof data] ?? ''), run.at, true);
          return field === keyword(block.program?.blockParams?.[0] ?? '') ? item : fieldOf(item, field);
        };
        this.spend(1, run.at);
        inside(block.program, new Variables(variables, item, lookInto));
      });
    }
  }

  #text(node: Node, { at }: Run): string {
    if (node.type !== 'scalar')
      throw new Refusal(
        'template',
        at,
        `a ${node.type} cannot be part of a text`,
        'Use it as a whole value, or loop over it with {{#each}}.',
      );
    if (node.tag)
      throw new Refusal('template', at, `a ${node.tag} cannot be part of a text`, 'Use it as a whole value.');
    return isNull(node) ? '' : node.text;
  }

  #lookUp(path: Path, variables: Variables, { at }: Run): Node | undefined {
    let layer: Variables | undefined = variables;
    for (let up = 0; up < path.depth; up++) layer = layer?.outer;
    const [first, ...rest] = path.parts.map(keyword);
    if (first === undefined) return layer?.self;
    return rest.reduce(fieldOf, layer?.get(path.data ? `@${first}` : first, at));
  }

  #optional(expression: Expression, variables: Variables, run: Run): Node | undefined {
    this.spend(1, run.at);
    if (expression.type === 'PathExpression') return this.#lookUp(expression, variables, run);
    if (expression.type === 'SubExpression') return this.#required(expression, variables, run);
    return scalar(String(expression.value ?? ''), run.at, expression.type !== 'StringLiteral');
  }

  #argument(expression: Expression, variables: Variables, run: Run): Node {
    const value = this.#optional(expression, variables, run);
    if (value || run.lenient) return value ?? scalar('', run.at, true);
    const name = expression.type === 'PathExpression' ? expression.original : '';
    const fix = suggest(name, variables.names(), `Define it, or write {{default ${name} "…"}}.`);
    throw new Refusal('unknown-variable', run.at, `the variable ${name} is not defined`, fix);
  }

  #required(call: Call, variables: Variables, run: Run): Node {
    const params = call.params as Expression[];
    const name = nameOf(call);
    if (call.hash)
      throw new Refusal('template', run.at, 'no helper takes name=value arguments', 'List the arguments in order.');
    if (params.length === 0) return this.#argument(call.path as Expression, variables, run);
    if (name === 'default' && params.length > 1) {
      const found = params
        .slice(0, -1)
        .map((param) => this.#optional(param, variables, run))
        .find((value) => !isEmpty(value));
      return found ?? this.#argument(params.at(-1) as Expression, variables, run);
    }
    const helper = run.helpers.get(name);
    if (!helper || params.length < helper.takes[0] || params.length > helper.takes[1]) {
      const known = [...run.helpers.keys(), 'default'];
      const message = known.includes(name)
        ? `the helper ${name} takes ${helper?.takes[0] ?? 2} arguments`
        : `there is no helper ${name}`;
      throw new Refusal(
        'template',
        run.at,
        message,
        suggest(
          name,
          known.filter((each) => each !== name),
          `The helpers are: ${known.join(', ')}.`,
        ),
      );
    }
    const values = params.map((param) => this.#argument(param, variables, run));
    const texts = values
      .flatMap((value) => (helper.spreadsLists && value.type === 'list' ? value.items : [value]))
      .map((value) => this.#text(value, run));
    // Paid for before it is made: replace and join can multiply a length.
    this.spend(
      ((texts[0]?.length ?? 0) * Math.max(1, texts[2]?.length ?? 0) + texts.length * (texts.at(-1)?.length ?? 0)) / 16,
      run.at,
    );
    return scalar(helper.run(...texts), run.at);
  }
}

function nameOf({ path }: Call): string {
  return 'original' in path ? String(path.original) : '';
}

export async function loadEngine(): Promise<Engine> {
  const { default: Handlebars } = await import('handlebars');
  return new Engine((text) => Handlebars.parse(text));
}
