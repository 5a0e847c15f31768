// The `assertions` section, of a rules file or of a file of its own.

import type { Assertion, NamedHolder, Written } from '../model/assertion.js';
import { HOLDER_SORTS } from '../model/assertion.js';
import type { Findings } from '../model/diagnostic.js';
import type { Fields, Shapes } from '../source/shapes.js';
import type { Entry, Node, Scalar } from '../source/tree.js';
import { isNull } from '../source/tree.js';

/** Tells from `only_envs` whether an assertion is for the environment at hand. */
type Applies = (onlyEnvs: Node | undefined) => boolean;

function asWritten(scalar: Scalar): Written {
  return { text: scalar.text.trim(), at: scalar };
}

/** A key with nothing after it would make the assertion test less than it seems to. */
function readNames(fields: Fields, shapes: Shapes, key: string, ...aliases: string[]): Written[] | undefined {
  const entry = fields.entry(key, ...aliases);
  if (!entry) return undefined;
  const names = shapes.scalars(entry.value, key).map(asWritten);
  const meansNobody = key === 'only' && !isNull(entry.value);
  if (names.length === 0 && !meansNobody)
    shapes.findings.add('missing-key', entry.key, `${key} names nothing`, 'Name something, or remove the key.');
  return names;
}

function asHolder({ text, at }: Written, findings: Findings): NamedHolder | [] {
  const [, word = '', name = ''] = /^(?:database\s+(?=role\s))?(\w+)\s+(\S.*)$/is.exec(text) ?? [];
  const sort = HOLDER_SORTS.find((each) => each === word.toLowerCase());
  if (sort) return { sort, text: name, at };
  findings.add(
    'bad-value',
    at,
    `${text} does not say what it names`,
    `Write "user ${text}", "role ${text}" or "share ${text}".`,
  );
  return [];
}

/** What is missing or too much, as a message and its fix. */
function faultOf(assertion: Assertion): [string, string] | undefined {
  const { on, privileges, roles, neverTogether, only, never, must, atMost } = assertion;
  const subjects = [on.length + privileges.length, roles.length, neverTogether.length].filter(Boolean).length;
  const hasTest = only !== undefined || atMost !== undefined || never.length + must.length > 0;
  if (subjects !== 1) return ['must be about one thing', 'Give it on and privilege, or role, or never_together.'];
  if (neverTogether.length === 0)
    return hasTest ? undefined : ['tests nothing', 'Give it only, never, must or at_most.'];
  if (neverTogether.length === 1) return ['needs two roles or more', 'Name the roles that nobody may hold together.'];
  return hasTest ? ['has never_together, which stands alone', 'Make the rest an assertion of its own.'] : undefined;
}

function readAssertion({ key, value }: Entry, shapes: Shapes, applies: Applies): Assertion | [] {
  const { findings } = shapes;
  const errorsBefore = findings.blockingErrors;
  const fields = shapes.fields(value, `the assertion ${key.text}`);
  const holders = (name: string): NamedHolder[] | undefined =>
    readNames(fields, shapes, name)?.flatMap((written) => asHolder(written, findings));
  const atMost = fields.entry('at_most');
  const assertion: Assertion = {
    name: key.text,
    at: key,
    on: readNames(fields, shapes, 'on') ?? [],
    privileges: readNames(fields, shapes, 'privilege', 'privileges') ?? [],
    roles: readNames(fields, shapes, 'role') ?? [],
    neverTogether: readNames(fields, shapes, 'never_together') ?? [],
    only: holders('only'),
    never: holders('never') ?? [],
    must: holders('must') ?? [],
    atMost: shapes.wholeNumber(atMost?.value, 'at_most'),
  };
  const isHere = applies(fields.take('only_envs'));
  fields.take('comment');
  fields.refuseRest('an assertion');
  const fault = findings.blockingErrors === errorsBefore ? faultOf(assertion) : undefined;
  if (fault) findings.add('missing-key', key, `the assertion ${key.text} ${fault[0]}`, fault[1]);
  return isHere && findings.blockingErrors === errorsBefore ? assertion : [];
}

export function readAssertions(node: Node | undefined, shapes: Shapes, applies: Applies): Assertion[] {
  return [...shapes.fields(node, 'assertions').rest.values()].flatMap((entry) => readAssertion(entry, shapes, applies));
}
