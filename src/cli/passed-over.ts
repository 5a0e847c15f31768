/** Ends a run with one line and no fault: a difftool is handed every changed file, and must go on to the next. */
export class PassedOver extends Error {}
