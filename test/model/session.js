import { refuse } from './lexer.js';
import { find, grantsOn, hierarchy, label } from './state.js';

/**
 * The role that is running statements, and what it may do. Secondary roles are off, so a wrong USE ROLE shows,
 * except beside the roles named in `state.withSecondaryRoles`.
 */
export class Session {
  #active;

  constructor(state) {
    this.state = state;
  }

  use(path) {
    this.role = find(this.state, 'ROLE', path);
    this.rolesChanged();
  }

  rolesChanged() {
    this.#active = undefined;
  }

  get active() {
    if (this.#active) return this.#active;
    this.#active = hierarchy(this.state, this.role ?? refuse('no role is in use'));
    if (this.state.withSecondaryRoles?.includes(this.role.name))
      for (const role of hierarchy(this.state, find(this.state, 'ROLE', ['ACCOUNTADMIN']))) this.#active.add(role);
    return this.#active;
  }

  owns(object) {
    return this.active.has(object.owner);
  }

  /** With no `privilege`: any at all, which an inherited grant on a container is for that container. */
  holds(object, privilege) {
    return (
      this.owns(object) ||
      (!privilege && object.inherited.some(({ grantee }) => this.active.has(grantee))) ||
      grantsOn(object).some(
        (grant) => this.active.has(grant.grantee) && (privilege ?? grant.privilege) === grant.privilege,
      )
    );
  }

  get managesGrants() {
    return this.holds(this.state.root, 'MANAGE GRANTS');
  }

  /** Through MANAGE GRANTS on the object or above it. Owning a container does not give that. */
  managesGrantsOn(object) {
    return (
      object.grants.some(({ privilege, grantee }) => privilege === 'MANAGE GRANTS' && this.active.has(grantee)) ||
      (object.parent !== undefined && this.managesGrantsOn(object.parent))
    );
  }

  get isAccountAdmin() {
    return this.active.has(find(this.state, 'ROLE', ['ACCOUNTADMIN']));
  }

  require(allowed, what) {
    if (!allowed) refuse(`${this.role.name} may not ${what}`);
  }

  need(object, privilege) {
    this.require(this.holds(object, privilege), `go on without ${privilege ?? 'a privilege'} on ${label(object)}`);
  }

  needContainers(object) {
    for (let container = object.parent; container?.parent; container = container.parent) this.need(container);
  }

  needOwnership(object) {
    this.require(this.owns(object), `change ${label(object)}, which it does not own`);
    this.needContainers(object);
  }

  /** Gives the grantor to record: the object's owner, unless the role has only a grant option. */
  needGrantPower(object, privileges = []) {
    const decider = object.parent?.managed ? object.parent : object;
    if (object.type === 'ACCOUNT') this.require(this.isAccountAdmin, 'grant on the account');
    else if (!(privileges.length > 0 ? this.managesGrantsOn(object) : this.managesGrants)) {
      const mayPassOn = (name) =>
        object.grants.some(
          ({ privilege, grantee, option }) => option && privilege === name && this.active.has(grantee),
        );
      if (!this.owns(decider) && decider === object && privileges.length > 0 && privileges.every(mayPassOn))
        return this.role;
      this.needOwnership(decider);
    }
    return object.owner;
  }
}
