// Definition files to objects and grants. The same for a DCM project and for the files that rules name.

import type { DefinitionPlanner } from '../../kinds/common/definition.js';
import { DEFINITIONS } from '../../kinds/definitions/index.js';
import type { AccountBuilder } from '../../model/builder.js';
import { type Findings, type Position, Refusal, type SourceFile } from '../../model/diagnostic.js';
import { enforce } from '../../model/limits.js';
import { nearest } from '../../model/nearest.js';
import { enclosing, type Keys } from '../../model/ref.js';
import { SqlFault, tokensOf } from '../../snowflake/tokens.js';
import type { Files } from '../../source/files.js';
import { startOf } from '../../source/tree.js';
import { type Attachment, readAttach } from './attach.js';
import { readDefinition } from './define.js';
import type { Draft } from './draft.js';
import { readGrant } from './grant.js';
import { renderAll, SECRET_MARKS, type Variables } from './jinja/index.js';
import { link } from './link/index.js';
import { refuseStrayMarkers } from './markers.js';
import { statementsOf, type Written } from './split.js';

export interface Sources {
  readonly definitions: readonly string[];
  readonly macros: readonly string[];
  readonly variables: Variables;
  /** What names the files. */
  readonly at: Position;
  /** The containers that this environment leaves out, and so all that is defined in them. */
  readonly absent?: Keys;
}

const VERBS = ['DEFINE', 'CREATE', 'GRANT', 'ATTACH'];
const FILES_AT_ONCE = 32;

/** Reports a fault of the text, so that the next statement or file is still read. */
function reporting(file: SourceFile, findings: Findings, read: () => void): void {
  try {
    read();
  } catch (error) {
    if (error instanceof SqlFault)
      findings.add('syntax', { file, offset: error.offset }, error.message, 'Mend the SQL.');
    else if (!(error instanceof Refusal) || error.code === 'limit-exceeded') throw error;
    else findings.add(error.code, error.at, error.message, error.fix);
  }
}

/** Anywhere else, the mark would be deployed in place of the value. */
function refuseSecretsIn({ cursor }: Written, draft: Draft | undefined): void {
  const token = cursor.tokens.find(({ text }) => text.includes(SECRET_MARKS[0]));
  const isInProperty = Array.from(draft?.object.properties.values() ?? [], ({ sql }) => sql).some((sql) =>
    sql.includes(SECRET_MARKS[0]),
  );
  if (!token || (draft && !draft.contents && !isInProperty)) return;
  const message = 'a secret can only be the whole value of a property, such as the credentials of a stage';
  cursor.unsupported(message, 'Keep it in a Snowflake secret instead.', { file: cursor.file, offset: token.start });
}

/** Only the macros of such a file are used, so a definition beside them would be passed over. */
function refuseSqlBesideMacros(file: SourceFile): void {
  for (const { kind, text, start } of tokensOf(file.text)) {
    if (kind === 'comment' || text === ';') continue;
    const fix = 'Move it into a macro, or to a file of definitions.';
    throw new Refusal('template', { file, offset: start }, 'a file of macros has SQL outside its macros', fix);
  }
}

class Statements {
  readonly drafts: Draft[] = [];
  readonly attachments: Attachment[] = [];

  constructor(private readonly builder: AccountBuilder) {}

  #define(written: Written): Draft {
    const [draft, attached] = readDefinition(written, this.builder.findings);
    const { ref, at = written.cursor.here } = draft.object;
    enforce('objects', this.drafts.push(draft), at);
    for (const what of attached) this.attachments.push({ to: ref, what, at });
    return draft;
  }

  read(written: Written): void {
    const { cursor, markers } = written;
    const verb = cursor.word();
    const draft = verb === 'DEFINE' || verb === 'CREATE' ? this.#define(written) : undefined;
    if (verb === 'GRANT') for (const grant of readGrant(cursor, this.builder.findings)) this.builder.addGrant(grant);
    else if (verb === 'ATTACH')
      for (const each of readAttach(cursor)) enforce('grants', this.attachments.push(each), each.at);
    else if (!draft && !cursor.isAtEnd) {
      const meant = nearest(verb, VERBS);
      const fix = meant
        ? `Did you mean ${meant}?`
        : 'A definition says what should be. Other statements go in an sql entry of a rules file.';
      cursor.expected('DEFINE, CREATE, GRANT or ATTACH', fix);
    }
    refuseSecretsIn(written, draft);
    refuseStrayMarkers(markers, cursor.file);
  }
}

async function readFiles(paths: readonly string[], at: Position, files: Files): Promise<SourceFile[]> {
  const read: SourceFile[] = [];
  for (let start = 0; start < paths.length; start += FILES_AT_ONCE) {
    const some = paths.slice(start, start + FILES_AT_ONCE);
    read.push(...(await Promise.all(some.map((path) => files.read(path, at, 'definitions')))));
  }
  return read;
}

/** Adds to the builder, and gives what plans the definitions. Undefined after an error that hides what they mean. */
export async function readDefinitions(
  sources: Sources,
  files: Files,
  builder: AccountBuilder,
): Promise<DefinitionPlanner | undefined> {
  const { definitions, macros, variables, at, absent = new Set() } = sources;
  const { findings } = builder;
  const errorsBefore = findings.blockingErrors;
  const [macroFiles, definitionFiles] = [await readFiles(macros, at, files), await readFiles(definitions, at, files)];
  // A command that fails leaves an empty file behind, which would read as "remove all that it defined".
  for (const file of definitionFiles.filter(({ text }) => text.trim() === ''))
    findings.add('empty-input', startOf(file), `${file.name} is empty`, 'Check what wrote it, or delete it.');
  const rendered = renderAll(macroFiles, definitionFiles, variables, findings);
  for (const file of rendered.slice(0, macros.length)) reporting(file, findings, () => refuseSqlBesideMacros(file));
  const statements = new Statements(builder);
  for (const file of rendered.slice(macros.length))
    reporting(file, findings, () => {
      for (const written of statementsOf(file)) reporting(file, findings, () => statements.read(written));
    });
  if (findings.blockingErrors > errorsBefore) return undefined;
  const drafts = statements.drafts.filter(({ object }) => !enclosing(object.ref, absent));
  link(
    drafts,
    statements.attachments.filter(({ to }) => !enclosing(to, absent)),
    builder,
  );
  return DEFINITIONS;
}
