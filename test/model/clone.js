// CREATE … CLONE. The clone has its source's settings and contents, and the contents keep their owners and grants.
import { refuse } from './lexer.js';
import { copyContent } from './relations.js';
import { addObject, find } from './state.js';

function copyContents(state, source, clone, copies) {
  for (const child of source.children.values()) {
    if (child.type === 'EXTERNAL TABLE' || (child.type === 'STAGE' && child.props.URL === undefined)) continue;
    const copy = addObject(state, child.type, child.name, clone, child.owner);
    const { transient, managed, allowed, variant } = child;
    Object.assign(copy, {
      props: { ...child.props },
      tags: new Map(child.tags),
      transient: transient || clone.transient,
      managed,
      allowed,
      variant,
    });
    copies.set(child, copy);
    copyContents(state, child, copy, copies);
  }
}

export function cloneInto(session, cursor, clone) {
  const source = find(session.state, clone.type, cursor.path());
  if ((source.type === 'SCHEMA' ? source.parent : source).share) refuse('what is imported cannot be cloned');
  session.need(source, 'USAGE');
  if (cursor.sees('WITH MANAGED ACCESS'))
    session.require(source.managed ? session.owns(source) : session.managesGrants, 'make a managed clone of that');
  Object.assign(clone, { props: { ...source.props }, tags: new Map(source.tags), cloned: true });
  const copies = new Map();
  copyContents(session.state, source, clone, copies);
  const moved = (role) => copies.get(role) ?? role;
  for (const [original, copy] of copies) {
    copy.owner = moved(original.owner);
    Object.assign(copy, copyContent(original, moved));
    for (const list of ['grants', 'futures', 'inherited'])
      copy[list] = original[list].map((grant) => ({
        ...grant,
        grantee: moved(grant.grantee),
        grantor: moved(grant.grantor),
      }));
  }
}
