import { Findings, type Position } from '../../model/diagnostic.js';
import type { Ref } from '../../model/ref.js';
import { fold, foldPath, makeRef, nameFault } from '../../snowflake/names.js';
import type { Scalar } from '../../source/tree.js';

/** Returns `ref`, having reported a part that cannot be a name. */
export function checked(ref: Ref, at: Position, findings: Findings): Ref {
  for (const part of ref.path) {
    const fault = nameFault(part);
    if (!fault) continue;
    const fix = part.includes('{{')
      ? 'For a template, give the rules a vars or environments section.'
      : 'Choose another name.';
    findings.add('bad-name', at, `the name ${JSON.stringify(part)} ${fault}`, fix);
  }
  return ref;
}

/** A name of one part, which may hold dots, as an e-mail address does. */
export function simpleRef(type: string, written: Scalar, findings: Findings): Ref {
  return checked(makeRef(type, [fold(written.text)]), written, findings);
}

/** A dotted name, taken literally. */
export function dottedRef(type: string, written: Scalar, findings: Findings): Ref {
  const path = foldPath(written.text);
  if (path.length > 3)
    findings.add(
      'bad-name',
      written,
      `${written.text} has more than three parts`,
      'Put double quotes around a part that holds a dot.',
    );
  return checked(makeRef(type, path.slice(0, 3)), written, findings);
}

/** An account role, or with a dot a database role. */
export function literalRole(written: Scalar, findings: Findings): Ref {
  return foldPath(written.text).length === 2
    ? dottedRef('DATABASE ROLE', written, findings)
    : simpleRef('ROLE', written, findings);
}

/** Tries `read` on the side. What it finds is reported as errors that the old side of a diff tolerates. */
export function isReadable(findings: Findings, read: (trial: Findings) => unknown): boolean {
  const trial = new Findings();
  read(trial);
  for (const { code, at, message, fix } of trial.list) findings.addTolerable(code, at, message, fix);
  return !trial.failed;
}

/** The same, for a `read` that gives whatever it could read in spite of its errors. */
export function tolerably<T>(findings: Findings, read: (trial: Findings) => T): T {
  const trial = new Findings();
  const result = read(trial);
  for (const { code, at, message, fix, severity } of trial.list)
    if (severity === 'error') findings.addTolerable(code, at, message, fix);
    else findings.add(code, at, message, fix);
  return result;
}
