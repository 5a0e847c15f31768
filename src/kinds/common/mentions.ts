// Which other objects an object's properties and tags name. These are the edges that order a script.

import type { AccountObject, TagValue, Value } from '../../model/account.js';
import type { Ref } from '../../model/ref.js';
import { parseLiteral } from '../../snowflake/literals.js';
import { foldPath, makeRef } from '../../snowflake/names.js';
import { kindOfType, propertySpec } from '../index.js';
import type { Mention, PropertySpec } from './property-spec.js';

/** `'D.S.RULE'` inside a string names an object as much as D.S.RULE does outside one. */
function namesInStrings(type: string, strings: readonly string[], isPath: boolean): Ref[] {
  const texts = strings.flatMap((sql) => parseLiteral(sql) ?? []);
  const names = isPath ? texts.flatMap((text) => text.split(',')) : texts;
  return names.map((name) => makeRef(type, foldPath(name)));
}

export function mentionsIn(value: Value | undefined, spec: PropertySpec | undefined): Mention[] {
  if (!value || !spec || spec.mayNameNothing) return [];
  if (value.options) return [...value.options].flatMap(([name, inner]) => mentionsIn(inner, spec.options?.[name]));
  if (!spec.names || Object.values(spec.wholeWords ?? {}).includes(value.sql)) return [];
  const linked = value.ref ? [value.ref] : (value.refs ?? []);
  const refs =
    linked.length > 0 ? linked : namesInStrings(spec.names, value.items ?? [value.sql], spec.type === 'path');
  const binds = spec.blocksDrop === true || spec.limits === true;
  return refs.map((ref) => ({ ref, needsUsage: spec.needsUsage === true, needsWayIn: spec.needsWayIn, binds }));
}

export function propertyMentions({ kind, properties, definition }: AccountObject): Mention[] {
  const mentions: Mention[] = [...(definition?.needs ?? []), ...(definition?.attached ?? [])];
  for (const [name, value] of properties) mentions.push(...mentionsIn(value, propertySpec(kind, name)));
  return mentions;
}

export function tagMentions(tags: Iterable<TagValue>): Mention[] {
  return Array.from(tags, ({ tag }) => ({ ref: tag, needsUsage: false, binds: false }));
}

/** Whether the property takes USAGE on an object that the rules can make, so that the admin role is given that unasked. */
export function needsAdminGrant(spec: PropertySpec | undefined): boolean {
  return spec?.needsUsage === true && kindOfType(spec.names ?? '') !== undefined;
}
