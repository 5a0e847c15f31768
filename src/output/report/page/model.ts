import { append, remember } from '../../../model/collections.js';
import type { Level, ReportData, Sides } from '../data.js';

export const OLD = 1;
export const NEW = 2;
const MOST_MEANS = 10;

export type GrantRow = ReportData['grants'][number];

/** A chain of roles from a holder, and what the last of them is given on one object. */
export interface Path {
  readonly chain: readonly number[];
  readonly object: number;
  readonly phrases: readonly number[];
  readonly sides: Sides;
}

export interface Cell {
  /** By side. */
  readonly level: Record<number, Level>;
  changed: boolean;
}

/** The report's data, indexed for the questions that the page asks. */
export class Model {
  readonly sides: readonly number[];
  readonly #held = new Map<number, (readonly [number, Sides])[]>();
  readonly #holders = new Map<number, (readonly [number, Sides])[]>();
  readonly #given = new Map<number, GrantRow[]>();
  readonly #schemasOf = new Map<number, number[]>();
  readonly #cells = new Map<number, Map<number, Cell>>();

  constructor(readonly data: ReportData) {
    this.sides = data.change ? [OLD, NEW] : [NEW];
    for (const [holder, held, sides] of data.links) {
      append(this.#held, holder, [held, sides]);
      append(this.#holders, held, [holder, sides]);
    }
    for (const grant of data.grants) append(this.#given, grant[0], grant);
    data.objects.forEach(([, type, parent], index) => {
      if (type === 'schema') append(this.#schemasOf, parent, index);
    });
  }

  principalName(index: number): string {
    return this.data.principals[index]?.[0] ?? '';
  }

  objectName(index: number): string {
    return this.data.objects[index]?.[0] ?? '';
  }

  parentOf(object: number): number {
    return this.data.objects[object]?.[2] ?? -1;
  }

  /** Everything reached from `starts`, each with the one that it was reached from. */
  #walk(
    starts: readonly number[],
    edges: Map<number, (readonly [number, Sides])[]>,
    side: number,
  ): Map<number, number> {
    const from = new Map(starts.map((start) => [start, -1]));
    for (const node of from.keys()) {
      for (const [next, sides] of edges.get(node) ?? []) if (sides & side && !from.has(next)) from.set(next, node);
    }
    return from;
  }

  #grantsOf(role: number, side: number): GrantRow[] {
    return (this.#given.get(role) ?? []).filter((grant) => grant[3] & side);
  }

  /** Whether a grant reaches a whole database's contents. */
  #isWide([, phrase, object]: GrantRow): boolean {
    const [privilege, on] = this.data.phrases[phrase] ?? [];
    return this.data.objects[object]?.[1] === 'database' && (on !== '' || privilege === 'IMPORTED PRIVILEGES');
  }

  /** Whether the grant is on the object, on something in it, or on all such things around it. */
  touches(grant: GrantRow, object: number): boolean {
    for (let inner = grant[2]; inner >= 0; inner = this.parentOf(inner)) if (inner === object) return true;
    const on = this.data.phrases[grant[1]]?.[1] ?? '';
    const type = this.data.objects[object]?.[1] ?? '';
    if (type === 'schema') return this.#isWide(grant) && grant[2] === this.parentOf(object);
    return on.endsWith(` ${type}s`) && [this.parentOf(object), this.parentOf(this.parentOf(object))].includes(grant[2]);
  }

  /** What a user or role can do, each privilege by its shortest chain. `sides` says in which versions it can. */
  paths(holder: number, object?: number): Path[] {
    const found = new Map<string, { chain: number[]; grant: GrantRow; sides: Sides }>();
    for (const side of this.sides.toReversed()) {
      const from = this.#walk([holder], this.#held, side);
      for (const role of from.keys()) {
        const chain: number[] = [];
        for (const grant of this.#grantsOf(role, side).filter(
          (each) => object === undefined || this.touches(each, object),
        )) {
          for (let link = chain.length > 0 ? -1 : role; link >= 0; link = from.get(link) ?? -1) chain.unshift(link);
          remember(found, `${grant[1]} ${grant[2]}`, () => ({
            chain,
            grant,
            sides: this.data.change ? 0 : OLD,
          })).sides |= side;
        }
      }
    }
    const paths = new Map<string, Path & { phrases: number[] }>();
    for (const { chain, grant, sides } of found.values()) {
      remember(paths, `${chain} ${grant[2]} ${sides}`, () => ({
        chain,
        object: grant[2],
        phrases: [],
        sides,
      })).phrases.push(grant[1]);
    }
    const rank = ({ sides }: Path): number => [NEW, OLD, OLD + NEW].indexOf(sides);
    return [...paths.values()].sort(
      (a, b) => rank(a) - rank(b) || this.objectName(a.object).localeCompare(this.objectName(b.object)),
    );
  }

  /** Those who hold any of these roles, themselves included, with the versions in which they do. */
  holdersOf(rolesOn: (side: number) => number[]): Map<number, Sides> {
    const holders = new Map<number, Sides>();
    for (const side of this.sides) {
      for (const holder of this.#walk(rolesOn(side), this.#holders, side).keys())
        holders.set(holder, (holders.get(holder) ?? (this.data.change ? 0 : OLD)) | side);
    }
    return holders;
  }

  #encloses(outer: number, inner: number): boolean {
    return inner >= 0 && (inner === outer || this.#encloses(outer, this.parentOf(inner)));
  }

  /** Those who lack access to the object, but own a role or a user that has it, or can grant there. */
  ableToGet(object: number, holders: ReadonlyMap<number, Sides>): [number, Sides][] {
    const having = [...holders].filter(([, sides]) => sides & NEW).map(([holder]) => holder);
    const opens = (place: number): boolean =>
      place < 0 || this.#encloses(place, object) || this.#encloses(object, place);
    let able = new Set(having);
    for (let known = -1; known < able.size; ) {
      known = able.size;
      const leading = this.data.means.filter(
        ([, , grantees, places]) => places.some(opens) || grantees.some((each) => able.has(each)),
      );
      able = new Set(this.#walk([...able, ...leading.map(([grantee]) => grantee)], this.#holders, NEW).keys());
    }
    for (const holder of having) able.delete(holder);
    return Array.from(able, (holder) => [holder, OLD + NEW]);
  }

  /** In words, the first few grants by which a user or role can get more. */
  meansOf(holder: number): string[] {
    const held = this.#walk([holder], this.#held, NEW);
    const all = this.data.means.filter(([grantee]) => held.has(grantee)).map(([, words]) => words);
    return all.length > MOST_MEANS ? [...all.slice(0, MOST_MEANS), `and ${all.length - MOST_MEANS} more`] : all;
  }

  /** By schema, or for database-wide grants also by database. */
  cellsOf(role: number): Map<number, Cell> {
    return remember(this.#cells, role, () => {
      const cells = new Map<number, Cell>();
      const seen = new Map<string, { grant: GrantRow; sides: Sides }>();
      for (const side of this.sides) {
        for (const held of this.#walk([role], this.#held, side).keys()) {
          for (const grant of this.#grantsOf(held, side))
            remember(seen, `${grant[1]} ${grant[2]}`, () => ({ grant, sides: 0 })).sides |= side;
        }
      }
      for (const { grant, sides } of seen.values()) {
        const schema = [grant[2], this.parentOf(grant[2])].filter((each) => this.data.objects[each]?.[1] === 'schema');
        const level = this.data.phrases[grant[1]]?.[2] ?? 1;
        for (const row of this.#isWide(grant) ? [grant[2], ...(this.#schemasOf.get(grant[2]) ?? [])] : schema) {
          const cell = remember(cells, row, (): Cell => ({ level: {}, changed: false }));
          for (const side of this.sides) if (sides & side && level > (cell.level[side] ?? 0)) cell.level[side] = level;
          cell.changed ||= this.sides.length > 1 && sides !== OLD + NEW;
        }
      }
      return cells;
    });
  }
}
