// IPv4 addresses and ranges, as the string literals of a list.

/** 4, 6, or 0 for no address. The module is loaded here, since most files have no address and it slows every start. */
export function ipVersion(text: string): number {
  return process.getBuiltinModule('node:net').isIP(text);
}

export function isAddress(literal: string): boolean {
  const [address = '', bits = '32', extra] = literal.slice(1, -1).split('/');
  return ipVersion(address) === 4 && /^([12]?\d|3[0-2])$/.test(bits) && extra === undefined;
}

/** The first address of a range as a number, and the one after its last. */
export function rangeOf(literal: string): [start: number, end: number] {
  const [address = '', bits = '32'] = literal.slice(1, -1).split('/');
  const size = 2 ** (32 - Number(bits));
  const number = address.split('.').reduce((sum, part) => sum * 256 + Number(part), 0);
  const start = number - (number % size);
  return [start, start + size];
}
