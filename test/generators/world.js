// One version of the rules in the making: its choices, what it has declared so far, and the keys that every object has.

export const TEXTS = [
  undefined,
  'plain',
  "it's",
  'C:\\new\\',
  'R&D &name',
  '<% x %> {# y',
  'two\nlines; --',
  'deVries é 😀',
  '007',
  '$$',
];

export const defined = (object) =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));

/** The mapping without its undefined values, or undefined when nothing is left. */
export const unlessEmpty = (object) => (Object.keys(defined(object)).length > 0 ? defined(object) : undefined);

/** The option that decides, for a whole kind, whether it is made here. */
export const CREATE_OPTIONS = { role: 'create_roles', user: 'create_users', warehouse: 'create_warehouses' };

export class World {
  /** What has been declared so far, each as a slot. */
  declared = { databases: [], schemas: [], tags: [], stages: [], accessRoles: [] };

  constructor(choose, side, without) {
    this.choose = choose;
    this.side = side;
    this.without = without;
  }

  pick(label, options, side = this.side) {
    return options.length === 0 ? undefined : options[this.choose(label, options.length)[side] % options.length];
  }

  /** For a choice that few pairs get to make: the second version draws its own, however alike the two are otherwise. */
  pickAfresh(label, options, side = this.side) {
    return this.pick(`rare ${label}`, options, side);
  }

  /** A choice that both versions share. */
  steady(label, options) {
    return this.pick(label, options, 0);
  }

  /** Whether this pair uses a feature of the language, in either version. */
  has(feature) {
    return !this.without.includes(feature) && this.steady(`feature ${feature}`, [false, true]);
  }

  /** Nothing, or with the feature on one of `options`. */
  maybe(feature, label, options, side = this.side) {
    return this.has(feature) ? this.pick(label, [undefined, ...options], side) : undefined;
  }

  some(label, slots) {
    return slots.filter(({ id }) => this.pick(`${label} ${id}`, [false, true]));
  }

  one(label, slots) {
    return slots[this.pick(label, [-1, 0, 1, 2])];
  }

  /** Objects cannot be handed to new admin roles while someone else makes them. */
  get sharesWork() {
    return !this.has('changing admins');
  }

  createOption(kind, side = this.side) {
    if (!CREATE_OPTIONS[kind] || !this.sharesWork) return undefined;
    return this.maybe('create options', `create ${kind}`, [true, true, false], side);
  }

  /** What an object's own keys say of who makes it. Only what someone else makes can hold more of theirs. */
  #making(id, kind, within, side) {
    if (!this.sharesWork || (within && !within.alwaysElsewhere)) return {};
    // The contents of someone else's schema get their variety below.
    const odds = { database: [false, true, true], schema: [false, true, true], tag: [false], stage: [false] };
    const isTheirs = this.has('made elsewhere') && this.steady(`${id} is theirs`, odds[kind] ?? [false, false, true]);
    if (isTheirs) return { create: false };
    const ways = [undefined, { create: false }, { alter_only: true }, { create: true }];
    // Few objects are inside someone else's, so there the feature need not be drawn as well.
    const isRare = /^(database|schema)$/.test(within?.kind) && !this.without.includes('changing makers');
    if (isRare) return this.pickAfresh(`${id} maker`, [...ways, { alter_only: true }], side) ?? {};
    return this.maybe('changing makers', `${id} maker`, ways, side) ?? {};
  }

  /**
   * The objects of one section that this version has. Each has two possible keys; a change of key comes with
   * `renamed_from`. `within` is the slot of their container.
   */
  slots(section, kind, keys, within) {
    // Few pairs have someone else's container, so those always put something in it.
    const isRare = within?.alwaysElsewhere && /^(schema|tag|stage)$/.test(kind);
    if (this.without.includes(section) || !(this.steady(`section ${section}`, [false, true]) || isRare)) return [];
    return keys.flatMap((variants, index) => {
      const id = `${within?.id ?? ''} ${section}${index}`;
      if (!this.pick(id, [false, true, true, true, true])) return [];
      const made = [0, 1].map((side) => this.#making(id, kind, within, side));
      const creates = made.map(({ create }, side) => create ?? this.createOption(kind, side) ?? true);
      const alwaysHere = made.every(({ alter_only }, side) => creates[side] && !alter_only);
      const alwaysElsewhere = made.every(({ alter_only }, side) => !creates[side] && !alter_only);
      const first = this.steady(`${id} key`, variants);
      const renames = alwaysHere && this.has('renames');
      const key = renames ? this.pick(`${id} key`, variants) : first;
      const path = within ? `${within.path}.${key}` : key;
      const stated = { ...made[this.side], renamed_from: key === first ? undefined : first };
      return [{ id, index, kind, key, path, within, alwaysHere, alwaysElsewhere, stated }];
    });
  }

  /** A section from its slots. */
  section(slots, body) {
    return unlessEmpty(Object.fromEntries(slots.map((slot) => [slot.key, defined(body(slot))])));
  }

  #tags(id) {
    if (!this.has('applied tags')) return undefined;
    // A tag that changes hands keeps allowed values that the rules no longer know.
    const own = this.one(
      `${id} own tag`,
      this.declared.tags.filter((tag) => tag.alwaysHere || tag.alwaysElsewhere),
    );
    return unlessEmpty({
      'GOV.T.OWNER': this.pick(`${id} owner tag`, [undefined, ...TEXTS.slice(0, 5)]),
      'gov.t.cost': this.pick(`${id} cost tag`, [undefined, undefined, '1']),
      ...(own && { [own.path]: own.values?.at(-1) ?? 'any' }),
    });
  }

  #name({ id, key, kind, within, alwaysHere }) {
    // PUBLIC is what it is by its name, and an account imports a share once, whatever the database is called.
    if (key === 'public') return undefined;
    const stem = id.replace(/\W/g, '');
    if (kind === 'import' && !alwaysHere) return stem;
    const names = kind === 'compute pool' || within ? [stem, `${stem}_2`] : [stem, `"${stem} & co"`];
    return this.maybe('stated names', `${id} name`, [undefined, ...names]);
  }

  /** Ownership that the rules give up goes to an admin role, so only what one of those made can come back. */
  #owner({ id, kind, alwaysHere, within }) {
    // In a managed schema the owner must be below the schema's, which the rules do not know of someone else's.
    if (within?.kind === 'schema' && !within.alwaysHere) return undefined;
    if (!alwaysHere || kind === 'share' || !this.has('owners')) return undefined;
    const owner = this.pick(`${id} owned`, [false, true]) && this.one(`${id} owner`, this.roles);
    return owner && owner.id !== id ? owner.key : undefined;
  }

  /** The keys of every object. `fixable` is a property for `create_only` to name, and `overrides` are for DEV. */
  common(slot, { fixable = 'comment', overrides = { comment: 'in {{env}}' } } = {}) {
    const { id, kind } = slot;
    const templated = this.has('environments');
    return {
      ...slot.stated,
      name: this.#name(slot),
      owner: this.#owner(slot),
      comment: this.maybe('comments', `${id} comment`, TEXTS),
      tags: this.#tags(id),
      never_drop: this.maybe('never drop', `${id} never dropped`, [true, true, false]),
      create_only: this.maybe('create only', `${id} fixed`, [[fixable]]),
      properties:
        kind === 'import'
          ? undefined
          : this.maybe('unchecked', `${id} unchecked`, [{ newer_parameter: 3 }, { newer_parameter: 4 }]),
      only_envs: templated
        ? this.pick(`${id} envs`, [undefined, undefined, undefined, ['DEV'], ['dev', 'PROD'], ['PROD']])
        : undefined,
      env_overrides: templated
        ? this.pick(`${id} overrides`, [undefined, { dev: overrides }, { prod: { comment: '{{only_there}}' } }])
        : undefined,
    };
  }
}
