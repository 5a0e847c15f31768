// Values that name other objects. They hold the objects themselves, and so follow a rename.
import { Cursor, refuse, split } from './lexer.js';
import { find, label, lookUp } from './state.js';

export function pathInString(text) {
  const cursor = new Cursor(split(`${text};`)[0].tokens);
  const path = cursor.path();
  cursor.end();
  return path;
}

function readPath(state, cursor, { to, inString, orString, exact }) {
  if (!inString && !(orString && cursor.next?.kind === 'string')) return cursor.path();
  const text = cursor.take('string');
  // A role's name in a string is taken as it is spelt, if there is such a role.
  return exact || (to === 'ROLE' && lookUp(state, to, [text])) ? [text] : pathInString(text);
}

function resolve(session, path, { to, suits, linkNeeds }) {
  const linked = find(session.state, to, path);
  if (suits?.(linked) === false) refuse(`${label(linked)} is of the wrong sort for this`);
  if (linkNeeds) {
    session.need(linked, linkNeeds);
    session.needContainers(linked);
  }
  return linked;
}

export function readLink(session, cursor, spec) {
  return resolve(session, readPath(session.state, cursor, spec), spec);
}

/** Gives the objects, a word that stands for them, or `spec.empty`. What is `implied` is in the list whatever is written. */
export function readLinks(session, cursor, spec) {
  const word = spec.words?.find((each) => cursor.accept(each) || cursor.accept(`( ${each} )`));
  if (word) return word;
  cursor.expect('(');
  if (cursor.next?.kind === 'string' && spec.quotedWords?.includes(cursor.next.text.toUpperCase())) {
    const quotedWord = cursor.take('string').toUpperCase();
    cursor.expect(')');
    return quotedWord;
  }
  const paths = cursor.sees(')') ? [] : cursor.separated(() => readPath(session.state, cursor, spec));
  cursor.expect(')');
  const linked = paths
    .filter((path) => !spec.implied?.includes(path.join()))
    .map((path) => resolve(session, path, spec));
  return linked.length > 0 ? [...new Set(linked)] : spec.empty;
}
