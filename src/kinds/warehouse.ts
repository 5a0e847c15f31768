import type { AccountObject } from '../model/account.js';
import { SIZES } from '../snowflake/sizes.js';
import {
  AUTO_RESUME,
  between,
  COMMENT,
  checkLeastAndMost,
  columnsNamedAlike,
  hasDefaults,
  keywordAmong,
  type Properties,
  STATEMENT_TIMEOUT,
  written,
} from './common/properties.js';
import type { PropertyChange, Statement } from './common/property-spec.js';
import { HARMLESS, NEVER_ALTERED, onScale, when, whenTaken } from './common/risks.js';
import type { Faults, KindSpec } from './common/spec.js';

const SNOWPARK = 'SNOWPARK-OPTIMIZED';

/** For each resource constraint: the type that has it, and its smallest and largest size. */
const CONSTRAINTS: Readonly<Record<string, readonly [type: string, smallest: string, largest: string]>> = {
  STANDARD_GEN_1: ['STANDARD', 'XSMALL', 'X6LARGE'],
  STANDARD_GEN_2: ['STANDARD', 'XSMALL', 'X4LARGE'],
  MEMORY_1X: [SNOWPARK, 'XSMALL', 'X4LARGE'],
  MEMORY_1X_X86: [SNOWPARK, 'XSMALL', 'X4LARGE'],
  MEMORY_16X: [SNOWPARK, 'MEDIUM', 'X6LARGE'],
  MEMORY_16X_X86: [SNOWPARK, 'MEDIUM', 'X4LARGE'],
  MEMORY_64X: [SNOWPARK, 'LARGE', 'X4LARGE'],
  MEMORY_64X_X86: [SNOWPARK, 'LARGE', 'X4LARGE'],
};

/** The most clusters of each size, in the order of SIZES. */
const MOST_CLUSTERS = [300, 300, 300, 160, 80, 40, 20, 10, 10, 10];

function typeOf(warehouse: AccountObject): string {
  return written(warehouse, 'WAREHOUSE_TYPE') ?? 'STANDARD';
}

/** Someone else's warehouse may be of any type, unless the rules say which. */
function mayBe(warehouse: AccountObject, ...types: string[]): boolean {
  return types.includes(typeOf(warehouse)) || (!hasDefaults(warehouse) && !warehouse.properties.has('WAREHOUSE_TYPE'));
}

const mayBeAdaptive = (warehouse: AccountObject): boolean => mayBe(warehouse, 'ADAPTIVE');
const hasSize = (warehouse: AccountObject): boolean => typeOf(warehouse) !== 'ADAPTIVE';

function defaultSize(warehouse: AccountObject): string {
  return typeOf(warehouse) === SNOWPARK ? 'MEDIUM' : 'XSMALL';
}

function sizeOf(warehouse: AccountObject): string {
  return written(warehouse, 'WAREHOUSE_SIZE') ?? defaultSize(warehouse);
}

function isLarger(size: string | undefined, than: string | undefined): boolean {
  return SIZES.indexOf(size ?? '') > SIZES.indexOf(than ?? '');
}

function impliedConstraint(warehouse: AccountObject): string | undefined {
  if (typeOf(warehouse) === SNOWPARK) return 'MEMORY_16X';
  const generation = written(warehouse, 'GENERATION');
  return generation && `STANDARD_GEN_${generation}`;
}

function impliedGeneration(warehouse: AccountObject): string | undefined {
  const generation = /^STANDARD_GEN_(\d)$/.exec(written(warehouse, 'RESOURCE_CONSTRAINT') ?? '')?.[1];
  return generation && `'${generation}'`;
}

/** Only a standard warehouse of at most X4LARGE converts to or from an adaptive one, so others go by way of that. */
function passThroughStandard({ alter, from, to }: PropertyChange): Statement[] {
  const note = 'Only a standard warehouse up to X4LARGE converts to or from an adaptive one';
  if (typeOf(from) === 'ADAPTIVE' && typeOf(to) === SNOWPARK)
    return [{ sql: `${alter} SET WAREHOUSE_TYPE = STANDARD`, note }];
  const tooLarge = isLarger(sizeOf(from), 'X4LARGE');
  if (typeOf(to) !== 'ADAPTIVE' || (typeOf(from) !== SNOWPARK && !tooLarge)) return [];
  return [{ sql: `${alter} SET WAREHOUSE_TYPE = STANDARD${tooLarge ? ' WAREHOUSE_SIZE = X4LARGE' : ''}`, note }];
}

/** The documentation converts to and from adaptive with the type alone, and sets the new type's properties afterwards. */
function convertAlone({ alter, from, to }: PropertyChange): Statement[] | undefined {
  const converts = typeOf(to) === 'ADAPTIVE' || (typeOf(from) === 'ADAPTIVE' && typeOf(to) === 'STANDARD');
  if (!converts) return undefined;
  const note =
    typeOf(to) === 'ADAPTIVE'
      ? 'Snowflake works out its performance level and throughput from its old size'
      : undefined;
  return [{ sql: `${alter} SET WAREHOUSE_TYPE = ${typeOf(to)}`, hazards: ['cost'], note }];
}

/** What only an adaptive warehouse has ends with its type. */
function endsWithAdaptive({ after, from, to }: PropertyChange): Statement[] | undefined {
  return !after && typeOf(from) === 'ADAPTIVE' && typeOf(to) !== 'ADAPTIVE' ? [] : undefined;
}

const growsInSize = when(({ before, after }) => isLarger(after, before), 'cost');

// The counts are reset by SET, so that both change in one statement and min never passes max.
const CLUSTER_COUNT = {
  ...between(1, 300),
  default: '1',
  reset: 'default',
  risk: onScale({ unset: 1, higher: 'cost' }),
  appliesTo: hasSize,
};

const PROPERTIES: Properties = {
  WAREHOUSE_TYPE: {
    ...keywordAmong(`STANDARD ${SNOWPARK} ADAPTIVE`),
    default: 'STANDARD',
    // In one statement with the size, since not every size suits both types.
    reset: 'default',
    prepare: passThroughStandard,
    change: convertAlone,
    risk: when(({ after }) => after !== 'STANDARD', 'cost'),
    note: 'Sources differ on whether a running warehouse can change its type. If this is refused, suspend it first',
  },
  WAREHOUSE_SIZE: {
    type: 'size',
    default: defaultSize,
    reset: 'default',
    risk: growsInSize,
    appliesTo: hasSize,
    // A reader of the rules expects to see it.
    isUnasked: () => false,
  },
  GENERATION: {
    type: 'text',
    choices: ['1', '2'],
    default: impliedGeneration,
    defaultVaries: () => true,
    twin: 'RESOURCE_CONSTRAINT',
    unsetsLast: true,
    appliesTo: (warehouse) => mayBe(warehouse, 'STANDARD'),
    // Unset, it is usually 2.
    risk: when(({ before, after }) => after === "'2'" || before === "'1'", 'cost'),
  },
  RESOURCE_CONSTRAINT: {
    type: 'keyword',
    choices: Object.keys(CONSTRAINTS),
    default: impliedConstraint,
    // A Snowpark constraint ends with its type, and leaves nothing to a default.
    defaultVaries: (constraint) => !constraint.startsWith('MEMORY'),
    twin: 'GENERATION',
    // The generation says the same, and the two cannot be set together.
    isUnasked: (constraint) => constraint.startsWith('STANDARD_GEN'),
    reset: 'default',
    unsetsLast: true,
    appliesTo: hasSize,
    // A Snowpark constraint ends with its type.
    change: ({ after, from, to }) => (!after && typeOf(from) === SNOWPARK && typeOf(to) !== SNOWPARK ? [] : undefined),
    risk: when(({ after }) => after !== 'STANDARD_GEN_1' && after !== 'MEMORY_1X', 'cost'),
  },
  MAX_CLUSTER_COUNT: CLUSTER_COUNT,
  MIN_CLUSTER_COUNT: CLUSTER_COUNT,
  SCALING_POLICY: {
    ...keywordAmong('STANDARD ECONOMY'),
    default: 'STANDARD',
    appliesTo: hasSize,
    risk: when(({ after }) => after === 'STANDARD', 'cost'),
  },
  // UNSET gives 0, which is "never".
  AUTO_SUSPEND: {
    type: 'int',
    default: '600',
    reset: 'default',
    nullMeans: '0',
    appliesTo: hasSize,
    risk: onScale({ unset: 600, unlimited: 0, higher: 'cost' }),
  },
  AUTO_RESUME: { ...AUTO_RESUME, appliesTo: hasSize },
  INITIALLY_SUSPENDED: { type: 'bool', only: 'create', fleeting: true, appliesTo: hasSize, risk: NEVER_ALTERED },
  RESOURCE_MONITOR: {
    type: 'name',
    names: 'RESOURCE MONITOR',
    limits: true,
    only: 'alter',
    apart: { duty: 'acctadm' },
    risk: whenTaken('cost'),
  },
  ENABLE_QUERY_ACCELERATION: {
    type: 'bool',
    defaultVaries: () => true,
    appliesTo: hasSize,
    isUnasked: (flag) => flag === 'FALSE',
    risk: when(({ before, after }) => after === 'TRUE' || before === 'FALSE', 'cost'),
  },
  QUERY_ACCELERATION_MAX_SCALE_FACTOR: {
    ...between(0, 100),
    default: '8',
    appliesTo: hasSize,
    risk: onScale({ unset: 8, unlimited: 0, higher: 'cost' }),
  },
  MAX_QUERY_PERFORMANCE_LEVEL: {
    type: 'size',
    choices: SIZES.slice(0, SIZES.indexOf('X5LARGE')),
    appliesTo: mayBeAdaptive,
    change: endsWithAdaptive,
    lenient: true,
    risk: when(({ before = 'XLARGE', after = 'XLARGE' }) => isLarger(after, before), 'cost'),
  },
  QUERY_THROUGHPUT_MULTIPLIER: {
    type: 'int',
    appliesTo: mayBeAdaptive,
    change: endsWithAdaptive,
    lenient: true,
    risk: onScale({ unset: 2, unlimited: 0, higher: 'cost' }),
  },
  COMMENT,
  // Fewer queries to a cluster start more clusters.
  MAX_CONCURRENCY_LEVEL: {
    type: 'int',
    afterTags: true,
    appliesTo: hasSize,
    risk: onScale({ unset: 8, lower: 'cost' }),
  },
  STATEMENT_QUEUED_TIMEOUT_IN_SECONDS: { type: 'int', afterTags: true, risk: HARMLESS },
  STATEMENT_TIMEOUT_IN_SECONDS: { ...STATEMENT_TIMEOUT, afterTags: true },
};

const MISNOMERS = {
  SIZE: 'warehouse_size',
  TYPE: 'warehouse_type',
  MONITOR: 'resource_monitor',
  WAIT_FOR_COMPLETION: 'nothing: it belongs to one resize, and is not kept',
};

// Snowflake says that it refuses these on another type. Of the rest, it only leaves them out of the adaptive grammar.
const SURELY_BY_TYPE =
  /^(WAREHOUSE_SIZE|GENERATION|M.._CLUSTER_COUNT|SCALING_POLICY|MAX_QUERY_.*|QUERY_THROUGHPUT_.*)$/;

function checkType(warehouse: AccountObject, faults: Faults): void {
  for (const name of warehouse.properties.keys()) {
    if (PROPERTIES[name]?.appliesTo?.(warehouse) !== false) continue;
    const message = `a warehouse of type ${typeOf(warehouse).toLowerCase()} has no ${name.toLowerCase()}`;
    const fix = 'Remove it, or change warehouse_type.';
    if (SURELY_BY_TYPE.test(name)) faults.refused(name, message, fix);
    else faults.doubtful(name, message, fix);
  }
}

function checkConstraint(warehouse: AccountObject, faults: Faults): void {
  const stated = written(warehouse, 'RESOURCE_CONSTRAINT');
  const implied = impliedConstraint(warehouse);
  if (stated && warehouse.properties.has('GENERATION') && stated !== implied)
    faults.refused(
      'GENERATION',
      `this generation and the resource constraint ${stated} disagree`,
      'Keep one of the two.',
    );
  const [type, smallest, largest] = CONSTRAINTS[stated ?? implied ?? ''] ?? [];
  const size = sizeOf(warehouse);
  const sizeIsKnown = hasDefaults(warehouse) || warehouse.properties.has('WAREHOUSE_SIZE');
  const constraintIsKnown = hasDefaults(warehouse) || stated !== undefined || type === 'STANDARD';
  if (type === undefined) {
    if (isLarger(size, 'X4LARGE') && hasDefaults(warehouse))
      faults.doubtful('WAREHOUSE_SIZE', `generation 2, the usual default, has no size ${size}`, 'Add "generation: 1".');
  } else if (!mayBe(warehouse, type)) {
    faults.refused(
      'RESOURCE_CONSTRAINT',
      `${stated} is for a ${type.toLowerCase()} warehouse`,
      'Set warehouse_type to that.',
    );
  } else if (sizeIsKnown && constraintIsKnown && (isLarger(smallest, size) || isLarger(size, largest))) {
    faults.refused(
      'WAREHOUSE_SIZE',
      `a ${stated ?? implied} warehouse is ${smallest} to ${largest}, and this one is ${size}`,
      type === SNOWPARK ? 'Change the size or resource_constraint. MEMORY_1X starts at XSMALL.' : 'Use generation 1.',
    );
  }
}

function checkWarehouse(warehouse: AccountObject, faults: Faults): void {
  checkType(warehouse, faults);
  if (written(warehouse, 'QUERY_THROUGHPUT_MULTIPLIER') === '1')
    faults.refused(
      'QUERY_THROUGHPUT_MULTIPLIER',
      'query_throughput_multiplier cannot be 1',
      'Write 2 or more, or 0 for no limit.',
    );
  if (!hasSize(warehouse)) return;
  checkConstraint(warehouse, faults);
  checkLeastAndMost(warehouse, 'MIN_CLUSTER_COUNT', 'MAX_CLUSTER_COUNT', faults);
  const most = MOST_CLUSTERS[SIZES.indexOf(sizeOf(warehouse))] ?? Infinity;
  if (Number(written(warehouse, 'MAX_CLUSTER_COUNT')) > most)
    faults.refused(
      'MAX_CLUSTER_COUNT',
      `a warehouse of size ${sizeOf(warehouse)} has at most ${most} clusters`,
      'Lower it.',
    );
}

export const WAREHOUSE: KindSpec = {
  type: 'WAREHOUSE',
  label: 'Warehouses',
  duty: 'dbadm',
  accountPrivileges: ['CREATE WAREHOUSE'],
  dropHazards: ['interruption'],
  renames: true,
  tags: 'create',
  properties: PROPERTIES,
  misnomers: MISNOMERS,
  check: checkWarehouse,
  section: { key: 'warehouses', createOption: 'create_warehouses' },
  shown: {
    list: { telling: ['size'], asked: { when: 'always', position: 3 } },
    columns: {
      WAREHOUSE_TYPE: 'type',
      WAREHOUSE_SIZE: 'size',
      ...columnsNamedAlike(`COMMENT MIN_CLUSTER_COUNT MAX_CLUSTER_COUNT SCALING_POLICY AUTO_SUSPEND AUTO_RESUME
        RESOURCE_MONITOR ENABLE_QUERY_ACCELERATION QUERY_ACCELERATION_MAX_SCALE_FACTOR RESOURCE_CONSTRAINT GENERATION
        MAX_QUERY_PERFORMANCE_LEVEL QUERY_THROUGHPUT_MULTIPLIER`),
    },
    adopted: 'with owner',
  },
  dcm: 'with tags',
};
