// An installed application. Only its own setup script can make its roles, so no statement here does.
import { addObject, find, lookUp } from './state.js';

/** Gives the application VENDOR, with the roles VIEWER and ADMIN, and installs it if it is not there. */
export function installApplication(state) {
  const present = lookUp(state, 'APPLICATION', ['VENDOR']);
  if (present) return present;
  const owner = find(state, 'ROLE', ['OUTSIDER']);
  const application = addObject(state, 'APPLICATION', 'VENDOR', state.root, owner);
  for (const name of ['VIEWER', 'ADMIN']) {
    const grantee = addObject(state, 'APPLICATION ROLE', name, application, owner);
    application.grants.push({ privilege: 'USAGE', grantee, option: false });
  }
  return application;
}
