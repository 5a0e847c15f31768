// What it means for an account to be at a version of the rules, given the version that it came from.
import { expect } from 'vitest';
import { allFacts, descendants, find, hierarchy, label } from '../model/state.js';
import { followWarnings, NOTHING, planFor } from './deploy.js';

const labelOf = ({ type, path }) => `${type} ${path.join('.')}`;
const byLabel = ({ objects }) => new Map([...objects.values()].map((object) => [labelOf(object.ref), object]));
const withAncestors = (object) => (object ? [object, ...withAncestors(object.parent)] : []);

const NEEDED_BY_ADMINS = /^(DATABASE|SCHEMA|NETWORK POLICY|INTEGRATION|EXTERNAL VOLUME|SECRET)$/;

/** Gives the rules' own schemas tables, views and stages. */
export function fill(model, { dbadm }, { futuresFire = true } = {}) {
  const futures = new Map(model.objects().map((object) => [object, object.futures]));
  if (!futuresFire) for (const object of futures.keys()) object.futures = [];
  const admin = model.objects('ROLE').find(({ name }) => name === dbadm);
  model.populate((schema) => {
    if (['GOV', 'SEED'].includes(schema.parent.name)) return undefined;
    return schema.owner.name === 'OUTSIDER' ? schema.owner : admin;
  });
  for (const [object, list] of futures) object.futures = list;
  return model;
}

/** Fills the schemas, and runs the full script again so that its ON ALL reaches what is now in them. */
export function settle(model, version, options) {
  return runFullScript(fill(model, version, options), version);
}

/** On an account that has it already. What it gave to a role that no admin role holds is then out of the admin roles' reach. */
export function runFullScript(model, { account }, options = { onlyFuture: false }) {
  const plan = planFor(NOTHING, account, options);
  const reach = hierarchy(model.state, find(model.state, 'ROLE', ['ACCOUNTADMIN']));
  const outOfReach = model.objects().filter(({ owner }) => owner && owner.name !== 'OUTSIDER' && !reach.has(owner));
  const isExpected = (text, reason) =>
    text.startsWith('ALTER ') && outOfReach.some((object) => reason.includes(`change ${label(object)},`));
  return followWarnings(model, plan).run(plan.script, undefined, isExpected);
}

/** An account at `version`, about to change. It remembers which of its objects the rules declare, and what they give. */
export class Departure {
  constructor(model, version) {
    const declared = byLabel(version.account);
    this.version = version;
    this.declared = new Map(model.objects().map((object) => [object, declared.get(label(object))]));
    this.facts = allFacts(model.state);
  }

  /** Whether the object had this grant under a future grant, whatever the two have since been renamed to. */
  had({ object, about, grantee, privilege, option }) {
    const containers = withAncestors(object);
    const wasPromised = this.facts.some(
      (old) =>
        old.about === 'future' &&
        old.grantee === grantee &&
        old.privilege === (privilege ?? 'OWNERSHIP') &&
        old.futureType === object?.type &&
        old.option === option &&
        containers.includes(old.object),
    );
    return (
      (wasPromised || about === 'future') &&
      this.facts.some(
        (old) =>
          old.object === object &&
          old.about === about &&
          old.grantee === grantee &&
          old.privilege === privilege &&
          old.option === option,
      )
    );
  }
}

/** The ways in which an account may differ from a fresh deployment, each because the rules or the plan say so. */
class Excuses {
  constructor(model, departures, to, plans) {
    this.departures = departures;
    this.wanted = byLabel(to.account);
    this.actual = new Map(model.objects().map((object) => [label(object), object]));
    this.findings = plans.flatMap(({ findings }) => findings);
    const steps = plans.flatMap(({ steps }) => steps);
    this.undropped = new Set(steps.filter(({ commented }) => commented).map(({ subject }) => labelOf(subject)));
    this.keepsOwners = [to, ...departures.map(({ version }) => version)].some(
      ({ account }) => account.options.keepOwnership,
    );
    this.skipsSql = steps.some(({ kind, commented }) => kind === 'sql' && commented);
  }

  warned(code, text = '') {
    return this.findings.some((finding) => finding.code === code && finding.message.includes(text));
  }

  #formerly(object) {
    return this.departures.map(({ declared }) => declared.get(object)).filter(Boolean);
  }

  /** It is no longer in the rules, and stays: it says `never_drop`, or its DROP is a comment. */
  isLeftBehind(object) {
    return withAncestors(object).some((each) => {
      if (this.wanted.has(label(each))) return false;
      return this.undropped.has(label(each)) || this.#formerly(each).some(({ neverDropped }) => neverDropped);
    });
  }

  #changesMaker(object) {
    return this.#formerly(object).some(({ control }) => control !== this.wanted.get(label(object))?.control);
  }

  /** A clone is made once, so its contents follow the version that made it. */
  #isInOtherClone(object) {
    const source = (declared) => declared?.properties.get('CLONE')?.sql;
    return withAncestors(object).some((each) => {
      const wanted = this.wanted.get(label(each));
      return wanted && this.#formerly(each).some((former) => source(former) !== source(wanted));
    });
  }

  /** The rules never knew its owner, so an ownership that they give up goes to dbadm. */
  #cameWithClone(object) {
    const isClone = (each) => this.wanted.get(label(each))?.properties.has('CLONE');
    return !object.populated && !this.wanted.has(label(object)) && withAncestors(object).some(isClone);
  }

  #isHeld(object) {
    const ref = this.wanted.get(label(object))?.ref;
    return ref !== undefined && this.warned('needs-recreate', `${ref.type.toLowerCase()} ${ref.name} `);
  }

  #keepsSetting(object, setting) {
    const wanted = this.wanted.get(label(object));
    if (withAncestors(object).some((each) => this.#isHeld(each)) || wanted?.createOnly?.includes(setting)) return true;
    return this.#formerly(object).some((former) => {
      if (former.createOnly?.includes(setting)) return true;
      if (former.control === 'built-in') return this.wanted.get(label(object.parent))?.control !== 'full';
      // Someone else's warehouse has the size that they gave it, and what Snowflake chose when it left adaptive.
      const isTheirChoice =
        setting === 'WAREHOUSE_SIZE' || former.properties.get('WAREHOUSE_TYPE')?.canonical === 'ADAPTIVE';
      const isTheirs = former.control !== 'full' || wanted?.control !== 'full';
      if (isTheirs && isTheirChoice && !wanted?.properties.has(setting)) return true;
      if (former.control === 'none') return false;
      return (wanted?.control ?? 'none') === 'none' || (wanted.control === 'alter' && setting === 'DISABLED');
    });
  }

  /** For a fact that only one of the two accounts has. */
  covers({ object: either, about, setting, grantee, line }) {
    if (
      this.skipsSql &&
      /RAW_HOLDER|GOV\.T\.LOG|TOOLS\.LOGS\.(LINES|KEPT)|^NETWORK RULE TOOLS|^INTEGRATION TOOLS/.test(line)
    )
      return true;
    const lineage = withAncestors(either).map((each) => this.actual.get(label(each)));
    const [object] = lineage;
    // What was made after the departure is compared through the future grants that would reach it.
    if (either.populated && !object) return true;
    const nearest = lineage.find(Boolean);
    if (nearest && this.#isInOtherClone(object ? object.parent : nearest) && !this.wanted.has(label(either)))
      return true;
    if (!object) return false;
    if (about === 'owner' && this.keepsOwners) return true;
    if (about === 'setting') return this.isLeftBehind(object) || this.#keepsSetting(object, setting);
    if (about === 'owner') return this.isLeftBehind(object) || this.#cameWithClone(object);
    // Which privileges a stage takes depends on whether it is internal.
    if (object.type === 'STAGE' && withAncestors(object).some((each) => this.#isHeld(each))) return true;
    return this.#mayStillGive(object, this.actual.get(label(grantee)));
  }

  /** What is left behind keeps what cannot be revoked, what admin roles need, and what wide grants give inside it. */
  #mayStillGive(object, grantee) {
    if (!grantee) return false;
    if (this.isLeftBehind(grantee)) return grantee.parent === object;
    const isAdmin = /^(SYSADMIN|USERADMIN|USERS_ADMIN|ACCOUNTADMIN|TOP|(ONE|TWO)_DEV_S..)$/.test(grantee.name);
    if (isAdmin && this.keepsOwners && NEEDED_BY_ADMINS.test(object.type)) return true;
    if (isAdmin && object.owner === grantee && this.#changesMaker(object)) return true;
    if (isAdmin && [object, ...descendants(object)].some((each) => this.isLeftBehind(each))) return true;
    if (!this.isLeftBehind(object)) return false;
    return (
      this.isLeftBehind(object.parent) ||
      (object.parent.parent && this.#formerly(object).some(({ neverDropped }) => neverDropped))
    );
  }
}

/**
 * Holds `model` to fresh deployments of `to`. A grant that `to` gives only ON FUTURE leaves room: a table that was there
 * before need not have it, but one that had it must keep it, unless the plan says that it is swept away.
 */
export function expectArrival(
  model,
  { departures, to, plans, deploy, populated = true, mayLack = false, mayExceed = false },
) {
  const fresh = (futuresFire) => allFacts((populated ? settle(deploy(to), to, { futuresFire }) : deploy(to)).state);
  const lines = (facts) => new Set(facts.map(({ line }) => line));
  const actual = allFacts(model.state);
  const most = fresh(true);
  const [have, may] = [lines(actual), lines(most)];
  const excuses = new Excuses(model, departures, to, plans);
  const staysWithMaker = ({ about, object }) => mayLack && about === 'owner' && object.owner.name === to.dbadm;
  let extra = actual.filter(
    (fact) => !mayExceed && !may.has(fact.line) && !excuses.covers(fact) && !staysWithMaker(fact),
  );
  let missing = most.filter((fact) => !mayLack && !have.has(fact.line) && !excuses.covers(fact));
  if ([...extra, ...missing].some(({ object }) => object.populated || object.parent?.parent)) {
    const least = lines(fresh(false));
    const wasThere = (fact) =>
      departures[0].had({
        ...fact,
        object: excuses.actual.get(label(fact.object)),
        grantee: fact.grantee && excuses.actual.get(label(fact.grantee)),
      });
    extra = extra.filter(({ line }) => !least.has(line));
    missing = missing.filter((fact) => least.has(fact.line) || (wasThere(fact) && !excuses.warned('grants-swept')));
  }
  expect({ extra: [...lines(extra)], missing: [...lines(missing)] }).toEqual({ extra: [], missing: [] });
}
