import { tidyPublicKey } from '../kinds/user/public-keys.js';
import type { Findings } from '../model/diagnostic.js';
import type { Plan } from '../plan/plan.js';
import { literal } from '../snowflake/literals.js';
import { renderSqlInPieces } from './sql.js';

export type Secrets = Readonly<Record<string, string | undefined>>;

/** The script, in pieces, with its secrets in place. Only those that it uses need to be set. */
export function revealScript(plan: Plan, secrets: Secrets, findings: Findings): string[] {
  return renderSqlInPieces(plan, (variable) => {
    const value = Object.hasOwn(secrets, variable) ? secrets[variable] : undefined;
    if (!value)
      findings.add(
        'missing-secret',
        undefined,
        `the script needs the secret ${variable}, which is not set`,
        `Set the environment variable ${variable}.`,
      );
    return literal(value?.includes('-----BEGIN PUBLIC KEY-----') ? tidyPublicKey(value) : (value ?? ''));
  });
}
