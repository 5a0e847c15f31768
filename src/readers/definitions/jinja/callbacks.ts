// A function that throws makes the library trap, with no word of where it was. So sfenv's own functions keep their fault, and
// answer with something that the template's next step fails on. The library then names the line.

/** Follows each call in a template. It takes the answer out of its list, and fails on a number. */
export const UNWRAP = '|first';

export class Fault extends Error {
  constructor(
    message: string,
    readonly fix: string,
  ) {
    super(message);
  }
}

export function refuse(message: string, fix: string): never {
  throw new Fault(message, fix);
}

export class Callbacks {
  fault: Fault | undefined;

  wrapped<T>(callback: (value: T) => unknown): (value: T) => unknown {
    return (value) => {
      try {
        return [callback(value)];
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        this.fault ??= error;
        return 0;
      }
    };
  }
}
