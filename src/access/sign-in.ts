// A policy that is meant for people, with MFA in a browser, shuts out a service that has only a key.

import { allowsClient, allowsMethod } from '../kinds/authentication-policy.js';
import { written } from '../kinds/common/properties.js';
import { signsIn } from '../kinds/index.js';
import type { Account, AccountObject } from '../model/account.js';
import type { Findings } from '../model/diagnostic.js';
import { describe } from '../model/ref.js';
import { ACCOUNT } from '../snowflake/names.js';

const POLICY = 'AUTHENTICATION_POLICY';
const METHODS_OF_SERVICES = ['KEYPAIR', 'OAUTH', 'PROGRAMMATIC_ACCESS_TOKEN', 'WORKLOAD_IDENTITY'];
const CLIENTS_OF_SERVICES = ['DRIVERS', 'SNOWFLAKE_CLI', 'SNOWSQL'];

const METHOD_BY_PROPERTY = {
  RSA_PUBLIC_KEY: 'KEYPAIR',
  RSA_PUBLIC_KEY_2: 'KEYPAIR',
  WORKLOAD_IDENTITY: 'WORKLOAD_IDENTITY',
  PASSWORD: 'PASSWORD',
};

/** Those that the rules give it. If they give none, any that its type can have. */
function methodsOf(service: AccountObject): string[] {
  const has = (name: string): boolean => (service.properties.get(name)?.sql ?? 'NULL') !== 'NULL';
  const stated = Object.entries(METHOD_BY_PROPERTY).flatMap(([name, method]) => (has(name) ? method : []));
  if (stated.length > 0) return [...new Set(stated)];
  return written(service, 'TYPE') === 'LEGACY_SERVICE' ? [...METHODS_OF_SERVICES, 'PASSWORD'] : METHODS_OF_SERVICES;
}

function obstacle(policy: AccountObject, methods: readonly string[]): string | undefined {
  if (!methods.some((method) => allowsMethod(policy, method)))
    return `none of its methods (${methods.join(', ').toLowerCase()})`;
  return CLIENTS_OF_SERVICES.some((client) => allowsClient(policy, client)) ? undefined : 'no client but Snowsight';
}

export function noteServicesShutOut({ objects }: Account, findings: Findings): void {
  const ofAccount = objects.get(ACCOUNT.key)?.properties.get(POLICY);
  for (const user of objects.values()) {
    if (!signsIn(user.ref) || !written(user, 'TYPE')?.includes('SERVICE')) continue;
    const policy = objects.get((user.properties.get(POLICY) ?? ofAccount)?.ref?.key ?? '');
    const allowed = policy && obstacle(policy, methodsOf(user));
    if (!allowed) continue;
    const message = `${describe(user.ref)} cannot sign in, since ${describe(policy.ref)} allows ${allowed}`;
    findings.add('no-way-in', user.at, message, 'Give it an authentication_policy that allows one.');
  }
}
