import fc from 'fast-check';

const PIECES = [
  ...'\n :-,#&*!|>?[]{}"\'\\.%@\t\0é/();$=',
  '$$',
  '--',
  '/*',
  ' BEGIN ',
  ' END ',
  '{%',
  '',
  '\n  ',
  ': ',
  '{{',
  '}}',
  '{{x}}',
  '{{#each this}}',
  '<<',
  '~',
  'null',
  '[]',
  '{}',
  '[[a]]',
  '{a: {b: c}}',
  '-1',
  '1e999',
  '99999999999999999999',
  '__proto__',
  'constructor',
  'toString',
  '!include ',
  '!secret ',
  '*',
  '..',
  '\ud800',
];

const EDITS = [
  (text, at, piece) => text.slice(0, at) + piece + text.slice(at),
  (text, at, piece) => text.slice(0, at) + piece + text.slice(at + 1),
  (text, at, piece) => text.slice(0, at) + text.slice(at).replace(/\w+/, () => piece),
  (text, at, piece) => text.slice(0, at) + text.slice(at).replace(/: .*/, () => `: ${piece}`),
  (text, at) => text.slice(0, at) + text.slice(at).replace(/\n.*/, ''),
  (text, at) => text.slice(0, at) + text.slice(at).replace(/\n.*/, '$&$&'),
  (text, at) => text.slice(0, at) + text.slice(at).replace(/(\n.*)(\n.*)/, '$2$1'),
  (text, at, _, other) =>
    text.slice(0, at) + text.slice(at).replace(/\w+/, () => /\w+/.exec(text.slice(other))?.[0] ?? ''),
  (text, at) => text.slice(0, at),
];

/** The text after one to three slips. */
export function mutated(text) {
  const place = fc.noBias(fc.nat(text.length));
  return fc
    .array(fc.tuple(fc.constantFrom(...EDITS), place, fc.constantFrom(...PIECES), place), {
      minLength: 1,
      maxLength: 3,
    })
    .map((edits) => edits.reduce((damaged, [edit, ...how]) => edit(damaged, ...how), text));
}
