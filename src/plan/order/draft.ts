import { KINDS } from '../../kinds/registry.js';
import type { AccountObject, Duty } from '../../model/account.js';
import type { Position } from '../../model/diagnostic.js';
import type { Grant } from '../../model/grant.js';
import type { Hazard } from '../../model/hazard.js';
import type { Ref } from '../../model/ref.js';
import type { Step } from '../plan.js';
import type { Fact } from './facts.js';
import { checkpoint } from './facts.js';
import { PREPARED } from './milestones.js';

/**
 * The order in which a script reads, where dependencies leave a choice. It decides nothing else: with these in any other
 * order, a script would do the same. A section that is `by role` keeps each role's steps together, to save USE ROLE.
 */
export const SECTIONS = {
  preparation: 'by role',
  "dbadm's objects": 'by role',
  "secadm's objects": 'by role',
  "acctadm's objects": 'by role',
  'roles given': 'by role',
  'sql entries': 'as listed',
  'privileges given': 'by role',
  ownership: 'as listed',
  narrowing: 'as listed',
  'privileges taken': 'by role',
  'roles taken': 'by role',
  "secadm's drops": 'as listed',
  'other drops': 'as listed',
} as const;

export type Section = keyof typeof SECTIONS;

/** Where a step goes. */
export interface Placement {
  readonly section: Section;
  readonly needs: readonly Fact[];
  readonly provides: readonly Fact[];
  readonly takes?: readonly Fact[];
  /** It also needs the target and the grantee of its work's `grant` to be `settled`, with what holds them. */
  readonly waitsForBothSides?: boolean;
  /** Its needs and what it provides count too. Many steps can so share one placement, and each add a little. */
  readonly base?: Placement;
}

/** Part of a placement, while it is being put together. */
export interface Edges {
  readonly needs: Fact[];
  readonly provides: Fact[];
}

/** Who runs a statement: an admin role, or with `role` one that no admin role holds. */
export interface Runner {
  readonly duty: Duty;
  readonly role?: Ref;
}

/** What a step is, apart from where it goes. */
export interface Work
  extends Runner,
    Pick<
      Step,
      'action' | 'kind' | 'subject' | 'granted' | 'sql' | 'heading' | 'note' | 'drops' | 'column' | 'mayMoveAccess'
    > {
  /** The first of the grants that it gives or takes. */
  readonly grant?: Grant;
  readonly commented?: boolean;
  readonly hazards?: readonly Hazard[];
  /** Its SQL is the user's own, and may touch anything, so it gets a wave to itself. */
  readonly isOpaque?: boolean;
  /** Where to point if the step is part of a cycle. */
  readonly at?: Position;
}

/** A step before it has its place in the script. */
export interface Draft {
  readonly work: Work;
  readonly placement: Placement;
}

export const IN_PREPARATION: Placement = { section: 'preparation', needs: [], provides: [PREPARED] };

export function withFacts(draft: Draft, needs: readonly Fact[], provides: readonly Fact[]): Draft {
  if (needs.length + provides.length === 0) return draft;
  const base = draft.placement;
  const { section, takes, waitsForBothSides } = base;
  return { work: draft.work, placement: { section, needs, provides, takes, waitsForBothSides, base } };
}

/** Makes each group wait for the one before it. The steps within a group stay free of each other. */
export function inTurn(groups: readonly (readonly Draft[])[]): Draft[] {
  const filled = groups.filter((group) => group.length > 0);
  const ends = filled.slice(1).map(() => checkpoint('end of a turn'));
  return filled.flatMap((group, index) => {
    const previousEnd = index > 0 ? ends.slice(index - 1, index) : [];
    const ownEnd = ends.slice(index, index + 1);
    return group.map((draft) => withFacts(draft, previousEnd, ownEnd));
  });
}

/** Makes each step wait for the one before it. */
export function oneByOne(drafts: Draft[]): Draft[] {
  return drafts.length > 1 ? inTurn(drafts.map((draft) => [draft])) : drafts;
}

/** What all the steps about one object start from. */
export function workOn(
  { kind, ref, at }: AccountObject,
  heading: string,
): Pick<Work, 'kind' | 'subject' | 'duty' | 'heading' | 'at'> {
  return { kind, subject: ref, duty: KINDS[kind].duty, heading, at };
}
