// Preloaded into a measured process, which then reports its peak memory in KiB on descriptor 3.
const { existsSync, readFileSync, writeSync } = require('node:fs');

// On Linux, maxRSS starts at that of the process that started this one.
const STATUS = '/proc/self/status';
const peak = () =>
  existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1] : process.resourceUsage().maxRSS;

process.on('exit', () => writeSync(3, String(peak())));
