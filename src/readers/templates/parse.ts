// A file of its own, so that Handlebars is loaded only for rules that have a template.

import Handlebars from 'handlebars';

export function parseTemplate(text: string): hbs.AST.Program {
  return Handlebars.parse(text);
}
