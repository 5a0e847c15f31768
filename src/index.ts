import { type Compiled, compile, DEFAULT_ENV, findingsOfBoth, required } from './compile.js';
import { type DropMode, emptyAccount, parseDropMode } from './model/account.js';
import { type Finding, Findings, Refusal } from './model/diagnostic.js';
import { type Diagnostic, inFileOrder, renderFindings, toDiagnostic } from './output/diagnostics.js';
import { revealScript } from './output/script.js';
import { type PlanStep, toPlanStep } from './output/steps.js';
import { planChange } from './plan/index.js';
import type { Plan as FullPlan } from './plan/plan.js';
import type { InputFormat } from './readers/formats.js';

export type { Hazard } from './model/hazard.js';
export type { Diagnostic, DropMode, InputFormat, PlanStep };

export interface LoadOptions {
  /** When left out, `DEV`, or a DCM project's default target. */
  readonly env?: string;
  /** Read the file as of this git revision. */
  readonly revision?: string;
  /** As `--var`. */
  readonly vars?: Readonly<Record<string, string>>;
  /** As `--input-format`. */
  readonly inputFormat?: InputFormat;
  /** As `--create-objects`. */
  readonly createObjects?: boolean;
  /** As `--allow-outside`. */
  readonly allowOutside?: boolean;
}

/** One version of the rules, compiled for one environment. */
export interface Rules {
  readonly env: string;
  readonly diagnostics: readonly Diagnostic[];
}

export interface PlanOptions {
  /** The version that is deployed now. Without it, the plan is the full script. */
  readonly from?: Rules;
  readonly drop?: DropMode;
  readonly onlyFuture?: boolean;
  /** Undo what the plan would otherwise do. */
  readonly rollback?: boolean;
}

export interface Plan {
  readonly env: string;
  readonly steps: readonly PlanStep[];
  /** Warnings and notes. */
  readonly diagnostics: readonly Diagnostic[];
}

export interface RenderOptions {
  /** Values for `!secret`. `process.env` when left out. */
  readonly secrets?: Readonly<Record<string, string | undefined>>;
}

/** The rules have errors, so there is no SQL. */
export class RulesError extends Error {
  override readonly name = 'RulesError';

  constructor(
    message: string,
    readonly diagnostics: readonly Diagnostic[],
  ) {
    super(message);
  }
}

// What callers hold is a view, so that the values behind it are free to change between releases.
const compiledRules = new WeakMap<Rules, Compiled>();
const fullPlans = new WeakMap<Plan, FullPlan>();

function behind<View extends object, Value>(values: WeakMap<View, Value>, view: View, maker: string): Value {
  const value = values.get(view);
  if (value === undefined) throw new TypeError(`expected the value that ${maker}() returned`);
  return value;
}

function diagnosticsOf(findings: readonly Finding[]): Diagnostic[] {
  return inFileOrder(findings).map(toDiagnostic);
}

function throwIfFailed({ failed, list }: Findings): void {
  if (failed) throw new RulesError(renderFindings(list).trimEnd(), diagnosticsOf(list));
}

function orRulesError<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    const findings = new Findings();
    if (error instanceof Refusal) findings.add(error.code, error.at, error.message, error.fix);
    throwIfFailed(findings);
    throw error;
  }
}

/** Compiles a file, or text. A fault in the rules is among the result's diagnostics, and makes `plan` throw. */
export async function load(
  source: string | { readonly text: string; readonly name?: string },
  options: LoadOptions = {},
): Promise<Rules> {
  const cwd = process.cwd();
  const input =
    typeof source === 'string'
      ? { file: source, revision: options.revision, cwd }
      : { file: source.name ?? '<text>', content: source.text, cwd };
  const compiled = await compile(
    { ...input, allowOutside: options.allowOutside },
    {
      inputFormat: options.inputFormat,
      createObjects: options.createObjects,
      env: options.env ?? DEFAULT_ENV,
      isEnvUnsaid: options.env === undefined,
      vars: new Map(Object.entries(options.vars ?? {})),
    },
  );
  const rules = { env: compiled.account.env, diagnostics: diagnosticsOf(required(compiled)) };
  compiledRules.set(rules, compiled);
  return rules;
}

/** The steps that bring an account to `rules`. Throws RulesError. */
export function plan(rules: Rules, { from, drop, onlyFuture, rollback }: PlanOptions = {}): Plan {
  if (from && from.env !== rules.env)
    throw new TypeError(`the two versions are for different environments, ${from.env} and ${rules.env}`);
  if (drop !== undefined && parseDropMode(drop) !== drop) throw new TypeError(`${drop} is not a drop mode`);
  const newer = behind(compiledRules, rules, 'load');
  const older = from && behind(compiledRules, from, 'load');
  const findings = findingsOfBoth(older ? required(older) : [], required(newer), rollback);
  throwIfFailed(findings);
  const full = orRulesError(() =>
    planChange(older?.account ?? emptyAccount(rules.env), newer.account, { drop, onlyFuture, rollback }),
  );
  findings.addAll(full.findings);
  throwIfFailed(findings);
  const view = { env: full.env, steps: full.steps.map(toPlanStep), diagnostics: diagnosticsOf(findings.list) };
  fullPlans.set(view, { ...full, findings: findings.list });
  return view;
}

/** The plan as a script. Throws RulesError when a secret that it needs is not set. */
export function render(planned: Plan, options: RenderOptions = {}): string {
  const findings = new Findings();
  const script = revealScript(behind(fullPlans, planned, 'plan'), options.secrets ?? process.env, findings).join('');
  throwIfFailed(findings);
  return script;
}
