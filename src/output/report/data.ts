// What the page is given. Everything refers to everything else by index, to keep a large account small.

/** In which versions something is: 1 the old, 2 the new, 3 both. */
export type Sides = number;

export type Level = 0 | 1 | 2 | 3 | 4;

export interface ReportData {
  readonly env: string;
  /** `job` is an account role that has a column in the matrix. */
  readonly principals: readonly (readonly [
    name: string,
    kind: 'user' | 'job' | 'role' | 'database role',
    sides: Sides,
  ])[];
  readonly objects: readonly (readonly [name: string, type: string, parent: number, sides: Sides])[];
  readonly links: readonly (readonly [holder: number, held: number, sides: Sides])[];
  /** `on` is what comes between the privilege and the object's name: `future tables`, or nothing. */
  readonly phrases: readonly (readonly [privilege: string, on: string, level: Level])[];
  readonly grants: readonly (readonly [grantee: number, phrase: number, object: number, sides: Sides])[];
  /** Present when two versions are compared. */
  readonly change?: {
    readonly summary: string;
    readonly hazards: readonly string[];
    readonly groups: readonly {
      readonly holders: readonly number[];
      readonly gained: readonly string[];
      readonly lost: readonly string[];
    }[];
    readonly groupsLeftOut: number;
  };
}
