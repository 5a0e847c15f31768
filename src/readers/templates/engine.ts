// Handlebars parses; this folder runs the result. Running it here and not as generated JavaScript means that a template
// can reach nothing but its variables, and that its work can be counted against a limit.
import { remember } from '../../model/collections.js';
import { type Position, Refusal } from '../../model/diagnostic.js';
import { enforce } from '../../model/limits.js';
import type { Node } from '../../source/tree.js';
import { Blocks } from './blocks.js';
import { Expressions, nameOf } from './expressions.js';
import type { Run, Spend } from './run.js';
import { Scope } from './scope.js';
import type { Variables } from './variables.js';

type Program = hbs.AST.Program;
type Statement =
  hbs.AST.ContentStatement | hbs.AST.CommentStatement | hbs.AST.MustacheStatement | hbs.AST.BlockStatement;

/** Where a piece of output comes from: the template's own text, or a value. */
export interface Piece {
  readonly text: string;
  readonly source: 'template' | 'value' | 'sql';
  readonly location: hbs.AST.SourceLocation;
}

/** Walks a template's statements, and gathers their output. */
class Writer {
  readonly pieces: Piece[] = [];
  readonly #expressions: Expressions;
  readonly #blocks: Blocks;

  constructor(
    private readonly run: Run,
    private readonly spend: Spend,
  ) {
    this.#expressions = new Expressions(run, spend);
    this.#blocks = new Blocks(run, this.#expressions);
  }

  write(program: Program | undefined, scope: Scope, depth: number): void {
    enforce('levels of nesting', depth, this.run.at);
    for (const statement of (program?.body ?? []) as Statement[]) {
      this.#statement(statement, scope, depth);
      this.spend(1 + ((this.pieces.at(-1)?.text.length ?? 0) >> 4));
    }
  }

  #statement(statement: Statement, scope: Scope, depth: number): void {
    if (statement.type === 'ContentStatement')
      this.pieces.push({ text: statement.value, source: 'template', location: statement.loc });
    else if (statement.type === 'MustacheStatement') this.#value(statement, scope);
    else if (statement.type === 'BlockStatement') this.#block(statement, scope, depth + 1);
    else if (statement.type !== 'CommentStatement')
      throw new Refusal(
        'template',
        this.run.at,
        'partials and decorators are not supported',
        'Use !include or an anchor.',
      );
  }

  #value(statement: hbs.AST.MustacheStatement, scope: Scope): void {
    const text = this.#expressions.text(this.#expressions.call(statement, scope));
    const isSql = statement.params.length > 0 && this.run.helpers.get(nameOf(statement))?.safeInSql;
    this.pieces.push({ text, source: isSql ? 'sql' : 'value', location: statement.loc });
  }

  #block(statement: hbs.AST.BlockStatement, scope: Scope, depth: number): void {
    const helper = this.run.helpers.get(nameOf(statement));
    // As in `{{#upper}}…{{/upper}}`, a helper of one argument can take a block's text for it.
    if (helper?.takes[0] === 1 && statement.params.length === 0) {
      const start = this.pieces.length;
      this.write(statement.program, scope, depth);
      const inside = this.pieces.splice(start).map(({ text }) => text);
      this.pieces.push({ text: helper.run(inside.join('')), source: 'value', location: statement.loc });
      return;
    }
    for (const pass of this.#blocks.passes(statement, scope)) {
      if (pass.scope !== scope) this.spend(1);
      this.write(pass.program, pass.scope, depth);
    }
  }
}

/** Puts the parser's complaint in plain words. A template that is a whole file gets the line. */
function syntaxFault(error: unknown, text: string, at: Position): Refusal {
  const [summary = '', ...excerpt] = (error instanceof Error ? error.message : '').split('\n');
  const [, ofToken, ofBlock] = /line (\d+)| - (\d+):\d+$/.exec(summary) ?? [];
  const linesBefore = text.split('\n', Number(ofToken ?? ofBlock ?? 1) - 1);
  const lineStart = linesBefore.reduce((length, line) => length + line.length + 1, 0);
  const reason = excerpt.length > 0 ? 'a "{{" is not closed, or holds something unexpected' : summary;
  return new Refusal(
    'template',
    { ...at, offset: at.offset > 0 ? at.offset : lineStart },
    `the template cannot be read: ${reason}`,
    'Write \\{{ for two braces that are only text.',
  );
}

function isFault(error: unknown): error is Refusal {
  return error instanceof Refusal && error.code !== 'limit-exceeded';
}

/** A template that has a meaning in the loose dialect is still an error, but one that an old version may have. */
function tolerantly<T>(run: Run, render: (run: Run) => T): T {
  try {
    return render(run);
  } catch (fault) {
    if (!isFault(fault)) throw fault;
    try {
      const result = render({ ...run, dialect: 'loose' });
      run.findings.addTolerable(fault.code, fault.at ?? run.at, fault.message, fault.fix);
      return result;
    } catch (second) {
      throw isFault(second) ? fault : second;
    }
  }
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
        throw syntaxFault(error, text, at);
      }
    });
  }

  /** The value of a template that is one whole `{{x}}`, with its type. */
  wholeValue(program: Program, variables: Variables, run: Run): Node | undefined {
    const [only, other] = program.body as Statement[];
    if (only?.type !== 'MustacheStatement' || other) return undefined;
    const spend: Spend = (units) => this.spend(units, run.at);
    return tolerantly(run, (attempt) => new Expressions(attempt, spend).call(only, new Scope(variables, run.at)));
  }

  pieces(program: Program, variables: Variables, run: Run): Piece[] {
    return tolerantly(run, (attempt) => {
      const writer = new Writer(attempt, (units) => this.spend(units, run.at));
      writer.write(program, new Scope(variables, run.at), 0);
      return writer.pieces;
    });
  }
}

export async function loadEngine(): Promise<Engine> {
  return new Engine((await import('./parse.js')).parseTemplate);
}
