import type { Account, DropMode, Options } from '../model/account.js';

/** What the command line lays over the file's options. */
export interface Overrides extends Options {
  readonly rollback?: boolean;
}

/** The file's options with the command line's laid over them. */
export interface Settings {
  readonly drop: DropMode;
  readonly maxDrops: number | undefined;
  readonly onlyFuture: boolean;
  /** The old version skipped ON ALL and the new one does not, so existing objects have yet to get those grants. */
  readonly catchesUp: boolean;
  readonly disableRemovedUsers: boolean;
  /** The rules cannot tell a new user from one that an earlier delta left disabled. */
  readonly enableAddedUsers: boolean;
  /** The plan undoes the one that ran the other way under the same settings. */
  readonly rollback: boolean;
}

/** A deleted file has no options, so the old one's cautions hold, but not its leave to drop data. */
function optionsOf(older: Account, newer: Account): Options {
  if (newer.capabilities.statesOptions) return newer.options;
  return { ...older.options, drop: older.options.drop === 'all' ? undefined : older.options.drop };
}

export function settingsOf(older: Account, newer: Account, overrides: Overrides): Settings {
  const options = optionsOf(older, newer);
  const onlyFuture = overrides.onlyFuture ?? options.onlyFuture ?? false;
  const { wasScripted } = older.capabilities;
  const hadSkippedOnAll = wasScripted && older.options.onlyFuture === true;
  const eitherDisables = options.disableRemovedUsers === true || older.options.disableRemovedUsers === true;
  return {
    drop: overrides.drop ?? options.drop ?? 'non-local',
    maxDrops: overrides.maxDrops ?? options.maxDrops,
    onlyFuture,
    catchesUp: hadSkippedOnAll && !options.onlyFuture && !onlyFuture,
    disableRemovedUsers: options.disableRemovedUsers ?? false,
    enableAddedUsers: wasScripted && eitherDisables,
    rollback: overrides.rollback ?? false,
  };
}

/** Whether a script from one version to the other leaves ownership that is no longer claimed where it is. */
export function keepsOwners(from: Account, to: Account): boolean {
  return optionsOf(from, to).keepOwnership === true;
}
