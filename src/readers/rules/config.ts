import type { Duty } from '../../model/account.js';
import type { Position } from '../../model/diagnostic.js';
import { suggest } from '../../model/nearest.js';
import { fold, isQuoted, roleRef } from '../../snowflake/names.js';
import type { Admins } from '../../snowflake/roles.js';
import type { Shapes } from '../../source/shapes.js';
import type { Node } from '../../source/tree.js';
import { checked } from '../common/refs.js';

/** Each template's default, then its variables besides `env`. */
export const TEMPLATES = {
  secadm: ['USERADMIN'],
  useradm: ['USERADMIN'],
  dbadm: ['SYSADMIN'],
  grantadm: ['SECURITYADMIN'],
  acctadm: ['ACCOUNTADMIN'],
  database: ['{db}', 'db'],
  schema: ['{sch}', 'db', 'sch'],
  warehouse: ['{wh}', 'wh'],
  cpool: ['{cp}', 'cp'],
  acc_role: ['{sch}_{acc}', 'db', 'sch', 'acc'],
  wacc_role: ['_{wh}_{acc}', 'wh', 'acc'],
  fn_role: ['{role}', 'role'],
  app_id: ['{app}', 'app'],
} as const;

export type TemplateName = keyof typeof TEMPLATES;

interface Template {
  /** Text at even places, and at odd ones the index of a value; -1 stands for `env`. */
  readonly pieces: readonly (string | number)[];
  readonly at: Position;
}

/** The name templates of one file, for one environment. */
export class Config {
  readonly admins: Admins;
  /** Whether any name depends on the environment. */
  readonly perEnv: boolean;
  readonly #templates = new Map<TemplateName, Template>();

  constructor(
    node: Node | undefined,
    readonly env: string,
    fileStart: Position,
    shapes: Shapes,
  ) {
    const fields = shapes.fields(node, 'config');
    for (const name of Object.keys(TEMPLATES) as TemplateName[]) {
      const written = shapes.scalar(
        name === 'dbadm' ? fields.take(name, 'sysadm') : fields.take(name),
        `the template ${name}`,
      );
      const inherited = name === 'useradm' && !written ? this.#templates.get('secadm') : undefined;
      this.#templates.set(
        name,
        inherited ?? parseTemplate(name, written?.text ?? TEMPLATES[name][0], written ?? fileStart, shapes),
      );
    }
    fields.refuseRest('config');
    this.perEnv = [...this.#templates.keys()].some((name) => this.usesEnv(name));
    const admin = (duty: Duty) =>
      checked(roleRef(this.name(duty)), this.#templates.get(duty)?.at ?? fileStart, shapes.findings);
    this.admins = {
      dbadm: admin('dbadm'),
      secadm: admin('secadm'),
      useradm: admin('useradm'),
      grantadm: admin('grantadm'),
      acctadm: admin('acctadm'),
    };
  }

  /** `values` are in the order that TEMPLATES lists the variables. */
  name(template: TemplateName, ...values: string[]): string {
    let name = '';
    for (const piece of this.#templates.get(template)?.pieces ?? []) {
      name += typeof piece === 'string' ? piece : (values[piece] ?? this.env);
    }
    return name;
  }

  /** The text between the template's variables, for the environment `env`. */
  fixedParts(template: TemplateName, env: string): string[] {
    const pieces = this.#templates.get(template)?.pieces ?? [];
    return pieces
      .map((piece) => (typeof piece === 'string' ? piece : piece < 0 ? env : '\0'))
      .join('')
      .split('\0');
  }

  usesEnv(template: TemplateName): boolean {
    return this.#templates.get(template)?.pieces.includes(-1) ?? false;
  }
}

function parseTemplate(name: TemplateName, written: string, at: Position, { findings }: Shapes): Template {
  const variables: readonly string[] = TEMPLATES[name].slice(1);
  const known = ['env', ...variables];
  const text = isQuoted(written.trim()) ? fold(written) : written.trim().toUpperCase();
  const pieces = text.split(/\{([^{}]*)\}/).map((piece, index) => {
    if (index % 2 === 0) {
      if (/[{}]/.test(piece))
        findings.add('bad-value', at, `the template ${name} has an unmatched brace`, 'Write a variable as {env}.');
      return piece;
    }
    const variable = piece.trim().toLowerCase();
    if (!known.includes(variable)) {
      const fix = suggest(variable, known, `It has: ${known.map((each) => `{${each}}`).join(', ')}.`);
      findings.add('unknown-variable', at, `the template ${name} has no variable {${variable}}`, fix);
    }
    return variables.indexOf(variable);
  });
  return { pieces, at };
}
