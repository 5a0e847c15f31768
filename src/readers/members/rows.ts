import { extname } from 'node:path';
import { type Findings, Refusal, type SourceFile } from '../../model/diagnostic.js';
import { enforce } from '../../model/limits.js';
import { type Reads, readLdif, reportGaps } from '../../source/ldif.js';
import { isNull, keyword, mapping, type Node, type Scalar, scalar, startOf } from '../../source/tree.js';
import { parseYaml } from '../../source/yaml.js';
import { checkPages } from './pages.js';

/** What a group asks of its export. */
export interface Request {
  /** The file's name, as the rules give it. */
  readonly written: Scalar;
  readonly select: Scalar | undefined;
  /** The names that the group may use. */
  readonly wanted: ReadonlySet<string>;
  readonly reads: Reads;
}

async function csvRows(file: SourceFile, wanted: ReadonlySet<string>): Promise<Node[]> {
  const { readCsv } = await import('../../source/csv.js');
  const { names, rows } = readCsv(file, wanted);
  const twice = names.map(keyword).find((name, index, all) => wanted.has(name) && all.indexOf(name) < index);
  if (twice)
    throw new Refusal('duplicate-key', startOf(file), `two columns are named ${twice}`, 'Rename or remove one.');
  const keys = names.map((name) => scalar(name, startOf(file)));
  const found: Node[] = [];
  rows((row) => {
    const cell = (text = ''): Scalar => scalar(text, row, text === '');
    enforce(
      'members in one group',
      found.push(
        mapping(
          keys.map((key, index) => ({ key, value: cell(row.cells[index]) })),
          row,
        ),
      ),
      row,
    );
    enforce('values after aliases and includes are expanded', found.length * keys.length, row);
  });
  return found;
}

async function documentRows(
  file: SourceFile,
  select: Scalar | undefined,
  findings: Findings,
): Promise<readonly Node[]> {
  const { root } = parseYaml(file, findings);
  if (isNull(root))
    throw new Refusal('empty-export', root, 'the file is empty', 'Export it again. For no members, it should hold [].');
  if (!select) {
    if (root.type === 'list') return root.items;
    throw new Refusal(
      'wrong-type',
      root,
      'the file is not a list of members',
      'Pick the list with select, such as "$.result[*]".',
    );
  }
  checkPages(root, findings);
  const { selectNodes } = await import('./json-path.js');
  const picked = selectNodes(root, select);
  // An empty list is an answer. A path that leads nowhere is a slip, and would remove everyone.
  const listPath = select.text.trim().replace(/(\[(\*|\?.*)\]|\.\*)[^*?]*$/, '');
  if (picked.length === 0 && selectNodes(root, select, listPath).length === 0) {
    throw new Refusal(
      'bad-value',
      select,
      `${select.text} matches nothing in ${file.name}`,
      'Check its letter case against the file.',
    );
  }
  return picked.flatMap((node) => (node.type === 'list' ? node.items : [node]));
}

function ldifRows(file: SourceFile, reads: Reads, findings: Findings): readonly Node[] {
  const directory = readLdif(file, findings);
  reportGaps(directory, reads, findings);
  return directory.people;
}

/** The rows of an export, in whichever format its name says. */
export async function readRows(
  file: SourceFile,
  { written, select, wanted, reads }: Request,
  findings: Findings,
): Promise<readonly Node[]> {
  const extension = extname(written.text.trim()).toLowerCase();
  if (['.json', '.yaml', '.yml'].includes(extension)) return documentRows(file, select, findings);
  if (select)
    throw new Refusal('bad-value', select, 'select is for JSON and YAML files', 'Filter other formats with where.');
  if (['.ldif', '.ldf'].includes(extension)) return ldifRows(file, reads, findings);
  if (['.csv', '.tsv', '.txt'].includes(extension)) return csvRows(file, wanted);
  throw new Refusal(
    'bad-value',
    written,
    `the format of ${written.text} is not known`,
    'Its name must end in .csv, .tsv, .json, .yaml or .ldif.',
  );
}
