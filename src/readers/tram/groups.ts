import { Refusal, type SourceFile } from '../../model/diagnostic.js';
import { suggest } from '../../model/nearest.js';
import { type Directory, normalDn, type Reads, reportGaps } from '../../source/ldif.js';
import type { Shapes } from '../../source/shapes.js';
import { type Entry, isNull, type Node, type Scalar } from '../../source/tree.js';
import { parseYaml } from '../../source/yaml.js';
import { type MemberRow, toMember } from '../members/index.js';
import { fieldOf } from '../templates/values.js';
import { isDeprovisioned } from './objects.js';
import { isSuccessorsGroup, successorRefusal } from './successor.js';

export interface Group {
  readonly model: Scalar;
  readonly defaults: readonly Entry[];
  readonly members: readonly (MemberRow & { readonly deprovisioned: boolean })[];
}

function directoryMembers(names: readonly Scalar[], directories: readonly Directory[], shapes: Shapes): Node[] {
  const known = new Set(directories.flatMap(({ groups }) => [...groups]));
  for (const name of names.filter(({ text }) => !known.has(normalDn(text)))) {
    // An empty group would remove everyone in it.
    const how =
      'Export the group and its members as LDIF (with ldifde or ldapsearch), and save it in the stack folder as a .ldif file.';
    shapes.findings.add(
      'missing-directory',
      name,
      `this group's members are in a directory, and ${directories.length > 0 ? "the stack's LDIF files do not have it" : 'sfenv connects to nothing'}`,
      suggest(normalDn(name.text), known, how),
    );
  }
  const wanted = new Set(names.map(({ text }) => normalDn(text)));
  // A model may read any attribute of a person.
  const reads: Reads = (_, group) => group === undefined || wanted.has(group);
  for (const directory of directories) reportGaps(directory, reads, shapes.findings);
  return directories.flatMap(({ people }) =>
    people.filter((person) =>
      shapes.scalars(fieldOf(person, 'memberof'), 'memberOf').some(({ text }) => wanted.has(normalDn(text))),
    ),
  );
}

/** Undefined for an empty file. */
export function readGroup(file: SourceFile, directories: readonly Directory[], shapes: Shapes): Group | undefined {
  const { root } = parseYaml(file, shapes.findings);
  if (isNull(root)) return undefined;
  if (isSuccessorsGroup(root)) throw successorRefusal(root);
  const fields = shapes.fields(root, 'a group');
  const written = fields.take('model');
  const long = written?.type === 'mapping' ? shapes.fields(written, 'model') : undefined;
  const model = shapes.scalar(long ? long.take('name') : written, 'model');
  const defaults = [
    ...shapes.entries(long?.take('defaults'), 'defaults'),
    ...shapes.entries(fields.take('defaults'), 'defaults'),
  ];
  const members = fields.take('members');
  const listed = shapes.items(members);
  const names = [
    ...shapes.scalars(fields.take('groupdn'), 'groupDN'),
    ...shapes.scalars(fields.take('groupdns'), 'groupDNs'),
  ];
  const whole = isDeprovisioned(fields, shapes);
  // A ticket system writes its requests into `members`, so its settings matter no further.
  fields.take('trigger');
  const adgroup = shapes.boolean(fields.take('adgroup'), 'adgroup');
  long?.refuseRest('model');
  fields.refuseRest('a group');
  if (!model) throw new Refusal('missing-key', root, 'this group names no model', 'Give it "model: NAME".');
  if (adgroup && names.length === 0)
    throw new Refusal('missing-key', root, 'this is a directory group, and names none', 'Give it groupDN.');
  if (!members && names.length === 0) {
    const fix = 'List them, or write "members: []" if there are none.';
    shapes.findings.add('empty-group', root, 'this group lists no members, so it makes nothing', fix);
  }
  const rows = [...listed, ...(names.length > 0 ? directoryMembers(names, directories, shapes) : [])];
  return {
    model,
    defaults,
    members: rows.map((row) => ({
      ...toMember(row, shapes, true),
      deprovisioned: whole || isDeprovisioned(shapes.fields(row, 'a member'), shapes),
    })),
  };
}
