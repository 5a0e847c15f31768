import type { Findings, Position } from '../../model/diagnostic.js';
import type { Helpers } from './helpers.js';

/**
 * - `javascript`: Handlebars.js, for rules files.
 * - `java`: Handlebars.java, for Tram's models. It also looks outward for a path, and ignores surplus arguments.
 * - `loose`: how old commits may have been read when they were deployed. Every path looks outward, zero is true, and
 *   there is no `length` or `@root`. It serves only where another dialect refuses a template.
 */
type Dialect = 'javascript' | 'java' | 'loose';

/** The settings for rendering one template once. */
export interface Run {
  readonly at: Position;
  readonly helpers: Helpers;
  readonly dialect: Dialect;
  readonly findings: Findings;
  /** An undefined variable is empty, and not an error. */
  readonly lenient?: boolean;
}

/** `Engine.spend`, at the place of the template. */
export type Spend = (units: number) => void;
