// Assertions, which must change no SQL whichever way they change. truth.test.js holds their verdicts to the model.
import { defined } from './world.js';

export function assertions(world) {
  if (!world.has('assertions')) return undefined;
  const either = (label, ...options) => world.pickAfresh(`assertion ${label}`, options);
  return {
    hierarchy: defined({
      role: either('role', 'SYSADMIN', 'USERADMIN'),
      must: either('must', 'role ACCOUNTADMIN', ['role accountadmin']),
      comment: either('comment', undefined, 'c'),
      only_envs: world.maybe('environments', 'assertion envs', [['DEV'], ['PROD']]),
    }),
    nobody: {
      on: either('on', 'account', 'ACCOUNT'),
      [either('spelling', 'privilege', 'privileges')]: either('privilege', 'audit', 'import share'),
      never: either('never', 'role ORGADMIN', 'role GLOBALORGADMIN'),
      only: either('only', 'role PUBLIC', ['role PUBLIC', 'role ORGADMIN']),
    },
    few: { role: 'ORGADMIN', at_most: either('most', 100, 200) },
    apart: { never_together: ['ORGADMIN', either('together', 'GLOBALORGADMIN', 'SYSADMIN')] },
  };
}
