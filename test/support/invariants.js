// What must hold of any script, checked by playing it on the model.
import { expect } from 'vitest';
import { split } from '../model/lexer.js';
import { allFacts } from '../model/state.js';

/** Reports the lines that differ, since whole accounts are too long to read. */
export function expectSame(actual, expected) {
  const [have, want] = [new Set(actual), new Set(expected)];
  expect({
    extra: [...have].filter((line) => !want.has(line)),
    missing: [...want].filter((line) => !have.has(line)),
  }).toEqual({ extra: [], missing: [] });
}

/**
 * A second run changes nothing. A statement may fail on what the first run took away: an object that it dropped or
 * renamed, an ownership that it moved, an admin role's way to an owner or into a container, or a user's or a warehouse's old type.
 */
export function expectRepeatable(account, script) {
  // One that recreates is documented to run once.
  if (/^DROP ([A-Z ]+) IF EXISTS (.*);$[\s\S]*^CREATE (TRANSIENT )?\1 IF NOT EXISTS \2[ ;]/m.test(script)) return;
  const dropsOrRenames = /^DROP | RENAME TO /m.test(script);
  const takesPower =
    /^GRANT OWNERSHIP |^REVOKE (DATABASE )?ROLE .* FROM ROLE |^REVOKE .* FROM ROLE (\w+ADMIN|\w+_DEV_S..);/m.test(
      script,
    );
  const isHarmless = (text, reason) => {
    if (reason.endsWith('does not exist'))
      return dropsOrRenames && /^(GRANT|REVOKE|USE ROLE|ALTER .* (UNSET TAG|UNSET MASKING POLICY|RENAME)) /.test(text);
    // These have no form that can run twice.
    if (
      /^ALTER EXTERNAL VOLUME .* (ADD|REMOVE) STORAGE_LOCATION /s.test(text) &&
      /given twice$|has no location /.test(reason)
    )
      return true;
    if (reason.endsWith('is not on the tag')) return true;
    if (reason.endsWith('is not enabled')) return text.startsWith('REVOKE ') && script.includes("= 'DISABLED';");
    // The first run dropped or renamed the owner that it ran as.
    if (reason === 'no role is in use') return dropsOrRenames;
    if (/ may not |^future ownership|^in a managed schema/.test(reason)) return takesPower;
    return / SET (DISABLE_MFA = FALSE|WAREHOUSE_TYPE = STANDARD)$/.test(text);
  };
  expectSame(account.clone().run(script, undefined, isHarmless).describe(), account.describe());
}

// Statements that are there because the rules cannot know the account's state; docs/guarantees.md gives the reasons.
const UNKNOWABLE = [
  // For interactive tables, whose MONITOR is not documented to go with ALL PRIVILEGES on tables.
  /^REVOKE MONITOR ON (ALL|FUTURE) TABLES /,
  /^GRANT USAGE ON DATABASE .* TO DATABASE ROLE /,
  /^ALTER USER .* SET (DISABLED = FALSE|PASSWORD = NULL)$/,
  /^ALTER COMPUTE POOL .* (SUSPEND|RESUME)$/,
];

/** Plays the script, and gives the statements that changed nothing. */
export function idleStatements(account, { script, steps }) {
  // The rules cannot know whether a dropped role had made any tables.
  const givenAgain = new Set(steps.filter(({ heading }) => heading?.startsWith('Given again')).map(({ sql }) => sql));
  const idle = [];
  const lines = () => new Set(allFacts(account.state).map(({ line }) => line));
  let before = lines();
  account.run(script, (text, reached) => {
    const after = lines();
    const isUnchanged = after.size === before.size && [...after].every((line) => before.has(line));
    const named = /^GRANT .*? ON (SCHEMA|STAGE|SECRET|[A-Z ]+? POLICY) (.*) TO /.exec(text);
    const mayHaveStayed = named && script.includes(` ${named[1]} IF NOT EXISTS ${named[2]}`);
    const wasAdaptive =
      /^ALTER WAREHOUSE /.test(text) &&
      script.includes(`${text.split(/ (UN)?SET /)[0]} SET WAREHOUSE_TYPE = STANDARD;`);
    if (
      isUnchanged &&
      !mayHaveStayed &&
      !wasAdaptive &&
      !givenAgain.has(text) &&
      reached?.length !== 0 &&
      !UNKNOWABLE.some((form) => form.test(text))
    )
      idle.push(text);
    before = after;
  });
  return idle;
}

/** Whether the script fails on a cycle when this revoke is left out, which is what lets it go ahead of the grants. */
function breaksCycle(start, script, text) {
  try {
    start.clone().run(script.replace(`\n${text};`, ''));
    return false;
  } catch (error) {
    return error.message.includes('cycle');
  }
}

const BROAD_REVOKE = /^REVOKE (?!INHERITED ).*(ALL PRIVILEGES| ON ALL )/;

/**
 * A transfer of ownership is mended by any other. A broad revoke is mended by a grant to a role that had one: its own, or
 * another role through which the same user has the same access.
 */
function isMendedBy(text, other, texts) {
  const narrowed = texts.filter((each) => BROAD_REVOKE.test(each)).map((each) => each.split(' FROM ').at(-1));
  const grantee = other
    .replace(/ WITH GRANT OPTION$/, '')
    .split(' TO ')
    .at(-1);
  return text.includes(' OWNERSHIP ') || narrowed.includes(grantee);
}

/** For a statement that took away access that should stay: the last statement by which it must be back, if it may go at all. */
function graceUntil({ start, script, texts, interleaved }, index, access) {
  const text = texts[index];
  const endOfRun = (form) => {
    // Once steps are reordered, others come between a revoke and what mends it.
    if (interleaved) return texts.findLastIndex((other) => form.test(other) && isMendedBy(text, other, texts));
    const next = texts.findIndex((other, at) => at > index && !form.test(other));
    return (next < 0 ? texts.length : next) - 1;
  };
  const schema = / ON FUTURE .* IN SCHEMA (.*) FROM /.exec(text)?.[1];
  if (schema && texts.includes(`ALTER SCHEMA IF EXISTS ${schema} ENABLE MANAGED ACCESS`)) return texts.length - 1;
  const hidesDatabaseWide =
    start.objects('DATABASE').some(({ futures }) => futures.length > 0) || / ON FUTURE .* IN DATABASE /.test(script);
  if (hidesDatabaseWide && / ON FUTURE .* IN SCHEMA | ENABLE MANAGED ACCESS$/.test(text) && access.includes('|future '))
    return texts.length - 1;
  if (/^REVOKE (DATABASE )?ROLE /.test(text)) return breaksCycle(start, script, text) ? texts.length - 1 : -1;
  if (/^REVOKE OWNERSHIP ON FUTURE |^GRANT OWNERSHIP /.test(text)) return endOfRun(/^(GRANT|REVOKE) OWNERSHIP /);
  if (BROAD_REVOKE.test(text)) return endOfRun(/^GRANT /);
  return -1;
}

/** Plays the script, and gives each loss of access that both its start and its end give, the listed exceptions aside. */
export function interruptions(account, script, { interleaved = false } = {}) {
  const byIdentity = ({ id }) => id;
  const start = account.clone();
  const atEnd = start.clone().run(script).access(byIdentity);
  const steady = [...start.access(byIdentity)].filter((access) => atEnd.has(access));
  const texts = split(script)
    .map(({ text }) => text)
    .filter((text) => !text.startsWith('USE ROLE'));
  const due = new Map();
  const faults = [];
  let index = 0;
  account.run(script, (text) => {
    const now = account.access(byIdentity);
    for (const access of steady) {
      if (now.has(access)) due.delete(access);
      else {
        if (!due.has(access)) due.set(access, graceUntil({ start, script, texts, interleaved }, index, access));
        if (due.get(access) <= index) faults.push(`${access} is missing after: ${text}`);
      }
    }
    index++;
  });
  return faults.slice(0, 5);
}
