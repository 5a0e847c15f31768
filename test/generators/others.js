// What a real account has beside the rules: a share, an application and an identity provider, each tied to the rules' objects.
import { addObject, find, isRole } from '../model/state.js';

const give = (object, privilege, grantee) => object?.grants.push({ privilege, grantee, option: false });

function addShare({ state }, own, pick) {
  const share = addObject(state, 'SHARE', 'THEIR_SHARE', state.root, find(state, 'ROLE', ['OUTSIDER']));
  const role = pick(own.filter(({ type }) => type === 'DATABASE ROLE'));
  const schema = pick(own.filter(({ type, parent }) => type === 'SCHEMA' && (!role || parent === role.parent)));
  const stray =
    schema && addObject(state, 'DATABASE ROLE', 'FOR_PARTNERS', schema.parent, find(state, 'ROLE', ['USERADMIN']));
  for (const object of [role, stray, schema, role?.parent ?? schema?.parent]) give(object, 'USAGE', share);
}

function addApplication({ state }, own, pick) {
  const installer = addObject(state, 'ROLE', 'INSTALLER', state.root, find(state, 'ROLE', ['USERADMIN']));
  const application = addObject(state, 'APPLICATION', 'THEIR_APP', state.root, installer);
  const warehouse = addObject(state, 'WAREHOUSE', 'APP_WH', state.root, application);
  const database = addObject(state, 'DATABASE', 'APP_DB', state.root, application);
  const schema = addObject(state, 'SCHEMA', 'RESULTS', database, application);
  const role = pick(own.filter(({ type }) => type === 'ROLE'));
  for (const object of role ? [warehouse, database, schema] : []) give(object, 'USAGE', role);
  for (const type of ['DATABASE', 'WAREHOUSE', 'ROLE', 'DATABASE ROLE'])
    give(pick(own.filter((object) => object.type === type)), 'USAGE', application);
  const lent = addObject(state, 'ROLE', 'LENT_TO_APP', state.root, find(state, 'ROLE', ['USERADMIN']));
  give(lent, 'USAGE', application);
  for (const holder of [application, lent])
    give(
      addObject(state, 'WAREHOUSE', `FOR_${holder.name}`, state.root, find(state, 'ROLE', ['SYSADMIN'])),
      'USAGE',
      holder,
    );
}

function addProvisioner({ state }, own, pick) {
  const name = pick(['OKTA_PROVISIONER', 'AAD_PROVISIONER', 'GENERIC_SCIM_PROVISIONER']);
  const admin = find(state, 'ROLE', ['ACCOUNTADMIN']);
  const provisioner = addObject(state, 'ROLE', name, state.root, admin);
  give(provisioner, 'USAGE', admin);
  for (const privilege of ['CREATE USER', 'CREATE ROLE']) give(state.root, privilege, provisioner);
  const group = addObject(state, 'ROLE', 'PUSHED', state.root, provisioner);
  const person = addObject(state, 'USER', 'new@example.com', state.root, provisioner);
  // It may also have taken over what the rules make, unless they give that an owner or it owns something itself.
  const canBeTaken = (object) => object.owner.system && !own.some(({ owner }) => owner === object);
  const taken = ['USER', 'ROLE'].map((type) => pick(own.filter((each) => each.type === type && canBeTaken(each))));
  for (const object of taken.filter(Boolean)) object.owner = provisioner;
  for (const role of [group, ...taken.filter((each) => each && isRole(each))]) give(role, 'USAGE', person);
  if (taken[0]) give(group, 'USAGE', taken[0]);
}

/** `own` are the objects that the rules make. */
export function addOthers(model, own, pick) {
  for (const add of [addShare, addApplication, addProvisioner]) add(model, own, pick);
  return model;
}
