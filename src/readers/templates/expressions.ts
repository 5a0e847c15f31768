// The value of what stands between the braces: a path, a literal, or a helper with its arguments.
import { Refusal } from '../../model/diagnostic.js';
import { suggest } from '../../model/nearest.js';
import { isNull, type Node, scalar } from '../../source/tree.js';
import type { Helper } from './helpers.js';
import type { Run, Spend } from './run.js';
import type { Path, Scope, Value } from './scope.js';
import { isEmpty } from './values.js';
import { Variables } from './variables.js';

type Literal = hbs.AST.StringLiteral | hbs.AST.NumberLiteral | hbs.AST.BooleanLiteral;
type Call = hbs.AST.MustacheStatement | hbs.AST.BlockStatement | hbs.AST.SubExpression;
/** A literal that stands first, as in `{{"first name"}}`, names a field. */
type Name = Path & { readonly type: 'PathExpression'; readonly literal?: Literal };
export type Expression = Name | hbs.AST.SubExpression | Literal;

export function nameOf({ path }: Call): string {
  return 'original' in path ? String(path.original) : '';
}

/** What a call without arguments looks up. */
export function headOf(call: Call): Expression {
  const head = call.path as Expression;
  if (head.type === 'PathExpression' || head.type === 'SubExpression') return head;
  const original = nameOf(call);
  return { type: 'PathExpression', depth: 0, parts: [original], data: false, original, literal: head };
}

export class Expressions {
  constructor(
    private readonly run: Run,
    private readonly spend: Spend,
  ) {}

  /** For a place where undefined is an answer, such as a condition. */
  optional(expression: Expression, scope: Scope): Value | undefined {
    this.spend(1);
    if (expression.type === 'SubExpression') return this.call(expression, scope);
    if (expression.type !== 'PathExpression') return this.#literal(expression);
    const { dialect } = this.run;
    if (dialect === 'javascript') return scope.find(expression);
    if (dialect === 'java') return scope.find(expression) ?? this.#loosely(expression, scope);
    return this.#loosely(expression, scope);
  }

  required(expression: Expression, scope: Scope): Value {
    return this.optional(expression, scope) ?? this.#missing(expression, scope);
  }

  /** As `required`, for a place that cannot take all the variables at once. */
  node(expression: Expression, scope: Scope): Node {
    const value = this.required(expression, scope);
    return value instanceof Variables ? this.#missing(expression, scope) : value;
  }

  call(call: Call, scope: Scope): Node {
    const params = call.params as Expression[];
    const name = nameOf(call);
    if (call.hash)
      throw new Refusal(
        'template',
        this.run.at,
        'no helper takes name=value arguments',
        'List the arguments in order.',
      );
    const last = params.at(-1);
    if (!last) return this.node(headOf(call), scope);
    if (name === 'default' && params.length > 1)
      return this.#firstFilled(params.slice(0, -1), scope) ?? this.node(last, scope);
    const helper = this.#helper(name, params.length);
    const values = params.map((param) => this.node(param, scope));
    return this.#apply(helper, values);
  }

  text(node: Node): string {
    const { at } = this.run;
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

  #literal({ type, value }: Literal): Node {
    return scalar(String(value ?? ''), this.run.at, type !== 'StringLiteral');
  }

  /** What the author most likely meant by a name that Handlebars does not find. */
  #loosely(name: Name, scope: Scope): Node | undefined {
    return name.literal ? this.#literal(name.literal) : scope.findOutward(name);
  }

  #missing(expression: Expression, scope: Scope): Node {
    const { at, lenient } = this.run;
    const name = expression.type === 'PathExpression' ? expression : undefined;
    if (lenient) return (name && this.#loosely(name, scope)) ?? scalar('', at, true);
    const message = `the variable ${name?.original ?? ''} is not defined`;
    throw new Refusal('unknown-variable', at, message, name ? this.#advice(name, scope) : 'Define it.');
  }

  #advice(name: Name, scope: Scope): string {
    if (name.literal) return 'Write text outside the braces, and \\{{ for two braces.';
    if (scope.findOutward(name))
      return 'With this, ./ or ../ a path looks at one level only, and #if makes none. Count them, or write the name alone.';
    return suggest(name.original, scope.variables.names(), `Define it, or write {{default ${name.original} "…"}}.`);
  }

  #firstFilled(candidates: readonly Expression[], scope: Scope): Node | undefined {
    return candidates
      .map((candidate) => this.optional(candidate, scope))
      .find((value): value is Node => value !== undefined && !(value instanceof Variables) && !isEmpty(value));
  }

  #helper(name: string, argumentCount: number): Helper {
    const { at, helpers } = this.run;
    const helper = helpers.get(name);
    if (helper && argumentCount >= helper.takes[0] && argumentCount <= helper.takes[1]) return helper;
    const known = [...helpers.keys(), 'default'];
    const others = known.filter((each) => each !== name);
    const message = known.includes(name)
      ? `the helper ${name} takes ${helper?.takes[0] ?? 2} arguments`
      : `there is no helper ${name}`;
    throw new Refusal('template', at, message, suggest(name, others, `The helpers are: ${known.join(', ')}.`));
  }

  #apply(helper: Helper, values: readonly Node[]): Node {
    const texts = values
      .flatMap((value) => (helper.spreadsLists && value.type === 'list' ? value.items : [value]))
      .map((value) => this.text(value));
    // Paid for before it is made: replace and join can multiply a length.
    const replaced = (texts[0]?.length ?? 0) * Math.max(1, texts[2]?.length ?? 0);
    const joined = texts.length * (texts.at(-1)?.length ?? 0);
    this.spend((replaced + joined) / 16);
    return scalar(helper.run(...texts), this.run.at);
  }
}
