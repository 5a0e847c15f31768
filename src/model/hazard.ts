/** Every hazard, gravest first, with its consequence. */
export const HAZARDS = {
  'data-loss': 'something that holds data is dropped',
  'needs-recreate': 'the change cannot be made in place, so the object stays as it was',
  'admin-access': 'someone gains a system role or an account privilege',
  'access-removed': 'someone loses a role or a privilege',
  'login-remains': 'a removed user can still sign in',
  'ownership-change': 'objects get a new owner',
  cost: 'a warehouse grows or stops suspending',
  'elevated-role': 'runs as a role with power over the whole account',
} as const;

export type Hazard = keyof typeof HAZARDS;

export const HAZARD_NAMES = Object.keys(HAZARDS) as Hazard[];
