// Which branch of a block runs, how often, and with what as `this`.
import { Refusal } from '../../model/diagnostic.js';
import { keyword, type Node, scalar } from '../../source/tree.js';
import { type Expression, type Expressions, headOf, nameOf } from './expressions.js';
import type { Run } from './run.js';
import type { Block, Scope, Value } from './scope.js';
import { isBooleanTrue, isFalse, isZero, typed } from './values.js';
import { Variables } from './variables.js';

type Statement = hbs.AST.BlockStatement;

/** One branch, to be rendered once. It has no program if it was not written. */
export interface Pass {
  readonly program: hbs.AST.Program | undefined;
  readonly scope: Scope;
}

const BLOCK_HELPERS = ['if', 'unless', 'each', 'with'];

function isPresent(value: Value | undefined): value is Value {
  return value instanceof Variables || (value !== undefined && !isFalse(value));
}

function isTruthy(value: Value | undefined): boolean {
  return isPresent(value) && (value instanceof Variables || !isZero(value));
}

function paramsOf({ program }: Statement): string[] {
  return (program?.blockParams ?? []).map(keyword);
}

/** A single value stands for a list of one, as an LDIF attribute with one value does. */
function itemsOf(node: Node): { readonly key: Node; readonly item: Node }[] {
  if (node.type === 'mapping')
    return node.entries.map(({ key, value }) => ({ key: scalar(key.text, key), item: value }));
  const items = node.type === 'list' ? node.items : [node];
  return items.map((item, index) => ({ key: typed(index, item), item }));
}

function otherwise(statement: Statement, scope: Scope): Pass[] {
  return [{ program: statement.inverse, scope }];
}

function once(statement: Statement, scope: Scope, block: Omit<Block, 'params'>): Pass[] {
  return [{ program: statement.program, scope: scope.inside({ ...block, params: paramsOf(statement) }) }];
}

function* loop(statement: Statement, scope: Scope, node: Node): Iterable<Pass> {
  const items = itemsOf(node);
  for (const [index, { key, item }] of items.entries())
    yield* once(statement, scope, { item, turn: { index, key, isLast: index === items.length - 1 } });
}

export class Blocks {
  constructor(
    private readonly run: Run,
    private readonly expressions: Expressions,
  ) {}

  passes(statement: Statement, scope: Scope): Iterable<Pass> {
    this.#checkArguments(statement);
    const [subject] = statement.params as Expression[];
    if (!subject) return this.#section(statement, scope);
    const name = nameOf(statement);
    if (name === 'each') return this.#each(statement, subject, scope);
    if (name === 'with') return this.#with(statement, subject, scope);
    const runs = this.#holds(statement, subject, scope) === (name === 'if');
    return runs ? [{ program: statement.program, scope }] : otherwise(statement, scope);
  }

  #checkArguments(statement: Statement): void {
    const { at, dialect } = this.run;
    const isStrict = dialect === 'javascript';
    const name = nameOf(statement);
    const count = statement.params.length;
    if (BLOCK_HELPERS.includes(name)) {
      const fix = 'A block takes one value, and compares nothing. Put the answer in a variable.';
      if (isStrict && count !== 1) throw new Refusal('template', at, `#${name} takes one argument, not ${count}`, fix);
    } else if (count > 0 || (isStrict && statement.hash))
      throw new Refusal('template', at, `there is no block helper ${name}`, 'There are if, unless, each and with.');
  }

  #holds({ hash }: Statement, subject: Expression, scope: Scope): boolean {
    const value = this.expressions.optional(subject, scope);
    if (this.run.dialect === 'loose') return isPresent(value);
    const option = hash?.pairs.find(({ key }) => key === 'includeZero')?.value as Expression | undefined;
    const includesZero = option !== undefined && isTruthy(this.expressions.optional(option, scope));
    return includesZero ? isPresent(value) : isTruthy(value);
  }

  #each(statement: Statement, subject: Expression, scope: Scope): Iterable<Pass> {
    const node = this.expressions.node(subject, scope);
    return isFalse(node) ? otherwise(statement, scope) : loop(statement, scope, node);
  }

  #with(statement: Statement, subject: Expression, scope: Scope): Iterable<Pass> {
    const item = this.expressions.required(subject, scope);
    return isPresent(item) ? once(statement, scope, { item }) : otherwise(statement, scope);
  }

  /** `{{#x}}` is `#each` for a list, `#if` for a boolean, and `#with` for the rest. */
  #section(statement: Statement, scope: Scope): Iterable<Pass> {
    const item = this.expressions.optional(headOf(statement), scope);
    if (!isPresent(item)) return otherwise(statement, scope);
    if (item instanceof Variables) return once(statement, scope, { item });
    if (item.type === 'list') return loop(statement, scope, item);
    return once(statement, scope, { item, keepsThis: isBooleanTrue(item) });
  }
}
