import type { KeyObject } from 'node:crypto';
import type { Faults } from '../common/spec.js';

const LEAST_RSA_BITS = 2048;
const HOW_TO_MAKE = 'Paste the output of "openssl pkey -in KEY.p8 -pubout".';

/** Snowflake takes the body of a PEM file: one line, without its first and last. */
export function tidyPublicKey(text: string): string {
  const body = text.replace(/-----(BEGIN|END) PUBLIC KEY-----/g, '');
  return /^[\w+/=\s]*$/.test(body) ? body.replace(/\s+/g, '') : text;
}

export function isPrivateKey(text: string): boolean {
  return /-----BEGIN [A-Z ]*PRIVATE KEY-----/.test(text);
}

/** Undefined for bytes that are no public key. */
function parsed(base64: string): KeyObject | undefined {
  // Loaded here, since most files have no key and the module slows every start.
  const { createPublicKey } = process.getBuiltinModule('node:crypto');
  try {
    return createPublicKey({ key: Buffer.from(base64, 'base64'), format: 'der', type: 'spki' });
  } catch {
    return undefined;
  }
}

export function checkPublicKey(name: string, text: string, faults: Faults): void {
  const what = name.toLowerCase();
  if (text === '') return;
  if (!/^[A-Za-z\d+/]+={0,2}$/.test(text)) {
    faults.refused(name, `${what} is not a public key in PEM form`, HOW_TO_MAKE);
    return;
  }
  const key = parsed(text);
  const bits = key?.asymmetricKeyDetails?.modulusLength ?? 0;
  if (!key) faults.doubtful(name, `${what} does not decode as a public key; it may be cut short`, HOW_TO_MAKE);
  else if (key.asymmetricKeyType === 'rsa' && bits < LEAST_RSA_BITS)
    faults.refused(name, `${what} has ${bits} bits`, `Snowflake wants ${LEAST_RSA_BITS} or more.`);
  else if (key.asymmetricKeyType !== 'rsa' && key.asymmetricKeyType !== 'ec')
    faults.doubtful(name, `${what} is a key of type ${key.asymmetricKeyType}`, 'Make an RSA key.');
}
