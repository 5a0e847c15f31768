// What cannot be dropped because something else names it.
import { refuse } from './lexer.js';
import { descendants, isInside, isObject, label } from './state.js';

/**
 * Snowflake lets a drop break what an integration or a secret names. The model does not, so that a wrong order shows,
 * unless the integration is a stand-in and so not `guarded`.
 */
function holdsOn(holder, name, linked) {
  if (name === 'NOTIFY_USERS' || name === 'EVENT_TABLE') return false;
  if (name === 'RESOURCE_MONITOR') return holder.type === 'ACCOUNT';
  if (name === 'NETWORK_POLICY') return true;
  if (holder.type === 'INTEGRATION') return holder.guarded;
  return holder.type !== 'SECRET' || linked.guarded;
}

/** `outside` is all that would be left, the account included. */
export function checkUnused(object, outside) {
  for (const each of [object, ...descendants(object)])
    if (each.props.MASKING_POLICIES) refuse(`${label(each)} has a masking policy`);
  for (const holder of outside) {
    if (object.guarded && holder.props.STORAGE_INTEGRATION === object.name)
      refuse(`${label(object)} is in use by ${label(holder)}`);
    for (const [name, value] of Object.entries(holder.props))
      for (const linked of typeof value === 'object' ? [value].flat().filter(isObject) : [])
        if (isInside(linked, object) && holdsOn(holder, name, linked))
          refuse(`${label(linked)} is in use by ${label(holder)}`);
  }
}
