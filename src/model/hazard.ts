/** Every hazard, gravest first, with its consequence. */
export const HAZARDS = {
  'data-loss': 'something that holds data is dropped, or keeps less of its past',
  irreversible: 'a rollback cannot undo this',
  'needs-recreate': 'the change cannot be made in place, so the object stays as it was',
  exposure: 'data can leave the account, or a protection weakens',
  'admin-access': 'someone gains a system role, an account privilege, or the means to get access',
  'lock-out': 'an admin role loses a holder or a power, or its holder may fail to sign in',
  unanalysed: 'sfenv cannot tell what this does to access or data',
  'access-removed': 'someone loses a role or a privilege',
  'login-remains': 'a removed user can still sign in, or a removed integration still lets people in',
  'ownership-change': 'objects get a new owner',
  interruption: 'something that runs may stop, or start afresh',
  cost: 'compute gets dearer, or loses a cap',
  'elevated-role': 'runs as a role with power over the whole account',
} as const;

export type Hazard = keyof typeof HAZARDS;

export const HAZARD_NAMES = Object.keys(HAZARDS) as Hazard[];

/** Those that a reviewer must see step by step. The others come with everyday changes. */
export function isGrave(hazard: Hazard): boolean {
  return HAZARD_NAMES.indexOf(hazard) <= HAZARD_NAMES.indexOf('unanalysed');
}
