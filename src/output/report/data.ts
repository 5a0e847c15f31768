// What the page is given. Everything refers to everything else by index, to keep a large account small.

/** In which versions something is: 1 the old, 2 the new, 3 both. */
export type Sides = number;

export type Level = 0 | 1 | 2 | 3 | 4;

export interface ReportData {
  readonly env: string;
  /** `job` is an account role that has a column in the matrix. */
  readonly principals: readonly (readonly [
    name: string,
    kind: 'user' | 'job' | 'role' | 'database role' | 'share',
    sides: Sides,
    /** What the name does not say: `members unknown`, `disabled`, or a share's accounts. */
    remark?: string,
  ])[];
  readonly objects: readonly (readonly [name: string, type: string, parent: number, sides: Sides])[];
  readonly links: readonly (readonly [holder: number, held: number, sides: Sides])[];
  /** `on` is what comes between the privilege and the object's name: `future tables`, or nothing. */
  readonly phrases: readonly (readonly [privilege: string, on: string, level: Level])[];
  readonly grants: readonly (readonly [grantee: number, phrase: number, object: number, sides: Sides])[];
  /** Who can get more by a grant: the roles and users that it can take on, and the objects in which it can grant. -1 is the account. */
  readonly means: readonly (readonly [
    grantee: number,
    words: string,
    grantees: readonly number[],
    places: readonly number[],
  ])[];
  /** Broken assertions. */
  readonly breaches: readonly string[];
  /** What may give access that the page does not show. */
  readonly blindSpots: readonly string[];
  /** Present when two versions are compared. */
  readonly change?: {
    readonly summary: string;
    readonly hazards: readonly {
      readonly line: string;
      readonly isGrave: boolean;
      readonly steps: readonly string[];
    }[];
    readonly caveats: readonly string[];
    /** What to say when no holder's privileges change. */
    readonly verdict?: string;
    readonly groups: readonly ChangeGroup[];
    readonly groupsLeftOut: number;
  };
}

export interface ChangeGroup {
  readonly title: string;
  readonly holders: readonly number[];
  readonly lines: readonly (readonly [direction: 'gained' | 'lost' | 'kept', verb: string, what: string])[];
}
