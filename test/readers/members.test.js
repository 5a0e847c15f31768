import { describe, expect, test } from 'vitest';
import { codes, folder, sfenv } from '../support/cli.js';

const rulesFor = (name, options) => `
    templates: {t: {users: {"{{login}}": {display_name: "{{full_name}}"}}}}
    groups: {g: {template: t, defaults: {full_name: none}, members: {file: ${name}, ${options}}}}`;

const compile = (name, content, options) =>
  sfenv(folder({ 'r.yaml': rulesFor(name, options), [name]: content }), 'r.yaml');

/** The exit status, then the codes of the diagnostics. */
async function verdict(name, content, options) {
  const { status, stderr } = await compile(name, content, options);
  return [status, ...codes(stderr)];
}

/** The users that an export gives, as `LOGIN:display name`. */
async function members(name, content, options = '') {
  const result = await compile(name, content, options);
  if (result.status !== 0) return { codes: codes(result.stderr), stderr: result.stderr };
  return [...result.stdout.matchAll(/EXISTS (\S+) DISPLAY_NAME = '(.*)';/g)].map(
    ([, login, full]) => `${login}:${full}`,
  );
}

describe('CSV', () => {
  const CLEAN = 'login,full_name\nu1,"Müller, Jo €"\nu2,\n';
  test.each([
    ['clean', CLEAN],
    ['a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
    ['UTF-16 with tabs', Buffer.from('\ufefflogin\tfull_name\r\nu1\tMüller, Jo €\r\nu2\t\r\n', 'utf16le')],
    ['Windows-1252', Buffer.from(CLEAN.replace('€', '\x80'), 'latin1')],
    ['semicolons', 'login;full_name\nu1;Müller, Jo €\nu2;\n'],
    ["Excel's separator line", 'sep=|\nlogin|full_name\nu1|Müller, Jo €\nu2|\n'],
    ['header case and stray spaces', ' LOGIN , Full Name\nu1 , "Müller, Jo €"\n u2,\n'],
    [
      'a title, empty rows and empty columns',
      'Staff list, March;;\n;;\nLogin;Full name;\nu1;Müller, Jo €;\n;;\n\nu2;;\n',
    ],
    ['a repeated header', `${CLEAN}login,full_name\n`],
  ])('%s', async (_, content) => {
    expect(await members('m.csv', content)).toEqual(['U1:Müller, Jo €', 'U2:none']);
  });

  test.each([
    ['', 'empty-export'],
    ['login,full_name\nu1,"cut sho', 'syntax'],
    ['login,full_name\nu1,Doe, Jo\n', 'syntax'],
    ['login,full_name\nu1,Jo\nTotal: 1\n', 'syntax'],
    ['login,Login\nu1,u2\n', 'duplicate-key'],
    ['user,full_name\nu1,Jo\n', 'unknown-variable'],
  ])('%j is refused', async (content, code) => {
    expect((await members('m.csv', content)).codes).toEqual([code]);
  });

  test('an error gives the line, counting those inside a cell, and shows no row', async () => {
    const { stderr } = await members('m.csv', 'login,full_name\nu1,"two\nlines"\nu2,hunter2,extra\n');
    expect(stderr).toContain('m.csv:4:1');
    expect(stderr).not.toContain('hunter2');
  });

  test('map, where and key, in that order', async () => {
    const content = 'User,Name,State\n007,Old,Active\nb,Gone,left\n007,New,ACTIVE\n007,Refused,left\n';
    const options = 'map: {login: user, full_name: Name}, where: {state: [active]}, key: login';
    expect(await members('m.csv', content, options)).toEqual(['"007":New']);
  });

  test('a filter on a column that is not there is an error, not an empty group', async () => {
    expect((await members('m.csv', 'login,state\nu1,a\n', 'where: {stat: a}')).stderr).toContain('Did you mean state?');
  });
});

describe('JSON', () => {
  const issue = (mail, status) => ({
    fields: { reporter: { emailAddress: mail, displayName: 'N' }, status: { name: status } },
  });
  const JIRA = JSON.stringify({ issues: [issue('a', 'Approved'), issue('b', 'Declined')] });
  const MAP = 'map: {login: $.fields.reporter.emailAddress, full_name: fields.reporter.displayName}';

  test.each([
    `select: "$.issues[*]", where: {fields.status.name: approved}`,
    `select: "$.issues[?@.fields.status.name == 'Approved']"`,
  ])('%s', async (options) => {
    expect(await members('m.json', JIRA, `${MAP}, ${options}`)).toEqual(['A:N']);
  });

  test('a list needs no select', async () => {
    expect(await members('m.yaml', '- {Login: a, full name: "{{x}}"}')).toEqual(['A:\\x7b\\x7bx}}']);
  });

  test('an empty list is an answer, and a path that leads nowhere is not', async () => {
    expect(await members('m.json', '{"issues": []}', 'select: "$.issues[*]"')).toEqual([]);
    expect((await members('m.json', JIRA, 'select: "$.isues[*]"')).codes).toEqual(['bad-value']);
  });
});

describe('LDIF', () => {
  const LDIF = `version: 1
# An export
dn: CN=Jo,OU=People,DC=example,DC=com
changetype: add
sAMAccountName: jo
displayName:: ${Buffer.from('Jo Müller').toString('base64')}
memberOf: CN=Other,DC=example,DC=com
memberOf: CN=Data,OU=Gro
 ups,DC=example,DC=com

dn: CN=Al,OU=People,DC=example,DC=com
sAMAccountName: al

dn: CN=Ed,OU=People,DC=example,DC=com
sAMAccountName: ed

dn: CN=Data,OU=Groups,DC=example,DC=com
objectClass: group
member: cn=al, ou=people, dc=example, dc=com
`;
  const OPTIONS =
    'map: {login: samaccountname, full_name: displayName}, where: {memberOf: "cn=data, ou=groups, dc=example, dc=com"}';

  test("a group's members are those that name it and those that it names", async () => {
    expect(await members('m.ldif', LDIF, OPTIONS)).toEqual(['AL:none', 'JO:Jo Müller']);
  });

  test('a search that was cut short is refused', async () => {
    expect((await members('m.ldif', `${LDIF}\nsearch: 2\nresult: 4 Size limit exceeded\n`, OPTIONS)).codes).toEqual([
      'empty-export',
    ]);
  });
});

describe('a later row that where leaves out', () => {
  // Jo left, Al came back, and a row that is left out needs no key.
  const LOG = 'login,status\njo,active\nal,left\nal,active\nJO,left\n,left\n';
  const OPTIONS = 'where: {status: active}, key: login';

  test.each([
    ['', ['AL:none', 'JO:none'], [0, 'later-row']],
    ['latest: matching', ['AL:none', 'JO:none'], [0]],
    ['latest: Overall', ['AL:none'], [0]],
  ])('with %j', async (latest, users, said) => {
    expect(await members('m.csv', LOG, `${OPTIONS}, ${latest}`)).toEqual(users);
    expect(await verdict('m.csv', LOG, `${OPTIONS}, ${latest}`)).toEqual(said);
  });

  test('the warning names both rows', async () => {
    expect((await compile('m.csv', LOG, OPTIONS)).stderr).toMatch(/m.csv:5:1: warning\[later-row\].* at m.csv:2:1/);
  });

  test.each([
    [`${OPTIONS}, latest: true`, 'bad-value'],
    ['where: {status: active}, latest: overall', 'missing-key'],
  ])('%s is refused', async (options, code) => {
    expect(await verdict('m.csv', LOG, options)).toEqual([1, code]);
  });
});

describe('one page of several', () => {
  const rows = [{ login: 'a' }, { login: 'b' }];
  const [WHOLE, PARTIAL] = [[0], [0, 'partial-export']];

  test.each([
    [{ startAt: 0, maxResults: 2, total: 3 }, PARTIAL],
    [{ startAt: 2, maxResults: 2, total: 4 }, PARTIAL],
    [{ startAt: 0, maxResults: 50, total: 2 }, WHOLE],
    [{ startAt: 2, isLast: true }, PARTIAL],
    [{ isLast: false }, PARTIAL],
    [{ isLast: true }, WHOLE],
    [{ nextPageToken: 'x' }, PARTIAL],
    [{ nextPageToken: null }, WHOLE],
    [{ schemas: ['a', 'b', 'c'], totalResults: 3 }, PARTIAL],
    [{ totalResults: 2, startIndex: 1 }, WHOLE],
    [{ '@odata.nextLink': 'https://example.com/next' }, PARTIAL],
    [{ has_more: true }, PARTIAL],
    [{ total: 99 }, WHOLE],
  ])('%j', async (marks, expected) => {
    expect(await verdict('m.json', JSON.stringify({ ...marks, rows }), 'select: "$.rows[*]"')).toEqual(expected);
  });

  test('rows that select leaves out are not missing', async () => {
    const page = JSON.stringify({ startAt: 0, total: 2, rows });
    expect(await verdict('m.json', page, `select: "$.rows[?@.login == 'a']"`)).toEqual(WHOLE);
  });

  test.each([
    [
      [
        { startAt: 0, total: 4 },
        { startAt: 2, total: 4 },
      ],
      WHOLE,
    ],
    [
      [
        { startAt: 0, total: 6 },
        { startAt: 4, total: 6 },
      ],
      PARTIAL,
    ],
    [[{ nextPageToken: 'x' }, {}], WHOLE],
    [[{ nextPageToken: 'x' }, { nextPageToken: 'y' }], PARTIAL],
  ])('a list of pages: %j', async (marks, expected) => {
    const pages = JSON.stringify(marks.map((each) => ({ ...each, rows })));
    expect(await verdict('m.json', pages, 'select: "$[*].rows[*]"')).toEqual(expected);
  });
});

describe('an LDIF export that is not whole', () => {
  const PEOPLE = 'dn: uid=a\nuid: a\n\ndn: uid=b\nuid: b\n\n';
  const group = (...lines) => `dn: cn=g\n${lines.join('\n')}\n\n`;
  const GROUP = group('member: uid=a');
  const OPTIONS = 'map: {login: uid}, where: {memberOf: cn=g}';
  const [WHOLE, DOUBTED, REFUSED] = [[0], [0, 'partial-export'], [1, 'truncated-export']];
  /** The paging control's value is a BER sequence of a size and a cookie. */
  const control = (...cookie) => {
    const value = Buffer.from([0x30, 5 + cookie.length, 2, 1, 0, 4, cookie.length, ...cookie]);
    return `search: 2\nresult: 0 Success\ncontrol: 1.2.840.113556.1.4.319 false ${value.toString('base64')}\n`;
  };
  const TRUNCATED = [
    ['a first range alone', group('member;range=0-0: uid=a')],
    ['a last range alone', group('member;range=1-*: uid=a')],
    ['a gap between ranges', group('member;range=0-0: uid=a', 'member;range=2-*: uid=c')],
    ['uniqueMember, in other letter case', group('uniqueMember;Range=0-0: uid=a')],
    ["a person's memberOf", `${GROUP}dn: uid=c\nuid: c\nmemberOf;range=0-0: cn=other\n`],
    ['a pending page', `${GROUP}# pagedresults: estimate=9 cookie=AQ==\n`],
    ['a pending page in the control', `${GROUP}${control(7)}`],
    ['a size limit in a comment', `${GROUP}# Result Code:  4 (size limit exceeded)\n`],
  ];

  test.each(TRUNCATED)('%s is an error, except in the old version', async (_, rest) => {
    expect(await verdict('m.ldif', PEOPLE + rest, OPTIONS)).toEqual(REFUSED);
    const cwd = folder({
      'old.yaml': rulesFor('old.ldif', OPTIONS),
      'old.ldif': PEOPLE + rest,
      'new.yaml': rulesFor('new.ldif', OPTIONS),
      'new.ldif': PEOPLE + group('member: uid=a', 'member: uid=b'),
    });
    const { status, stdout } = await sfenv(cwd, 'new.yaml --diff old.yaml');
    expect([status, stdout.match(/(?<=CREATE USER IF NOT EXISTS )\w+/g)]).toEqual([0, ['B']]);
  });

  test.each([
    ['one open range', group('member;range=0-*: uid=a'), WHOLE],
    ['ranges from two searches', group('member;range=1-*: uid=b') + group('member;range=0-0: uid=a'), WHOLE],
    ['a last page', `# pagedresults: cookie=AQ==\n${GROUP}# pagedresults: cookie=\n`, WHOLE],
    ['a last page in the control', `${GROUP}${control()}`, WHOLE],
    ['a system partition', `${GROUP}# refldap://ForestDnsZones.x/DC=ForestDnsZones,DC=x\n`, WHOLE],
    ['a reference', `${GROUP}# search reference\nref: ldap://emea.x/DC=emea,DC=x\n`, DOUBTED],
    ['a reference in a comment', `${GROUP}# refldaps://emea.x/DC=emea,DC=x\n`, DOUBTED],
    ['a search without its result', `# extended LDIF\n${GROUP}`, DOUBTED],
    ['a search with its result', `# extended LDIF\n${GROUP}search: 2\nresult: 0 Success\n`, WHOLE],
    ['a range of another group', `${GROUP}dn: cn=all\nmember;range=0-0: uid=a\n`, DOUBTED],
    ['a range that nothing reads', `${GROUP}dn: uid=c\nuid: c\ndirectReports;range=0-0: uid=a\n`, DOUBTED],
    [
      'a range that memberOf repeats',
      `${group('member;range=0-0: uid=c')}dn: uid=c\nuid: c\nmemberOf: cn=g\n`,
      DOUBTED,
    ],
  ])('%s', async (_, rest, expected) => {
    expect(await verdict('m.ldif', PEOPLE + rest, OPTIONS)).toEqual(expected);
  });

  test("any group's range matters once a field takes memberOf", async () => {
    const ldif = `dn: uid=a\nuid: a\n\n${group('member;range=0-0: uid=a')}`;
    expect(await verdict('m.ldif', ldif, 'map: {login: uid, full_name: "$.memberof"}')).toEqual(REFUSED);
  });

  test('a Tram stack is held to the same, and its old version is read on', async () => {
    const stack = (root, model, ldif) => ({
      [`${root}/models/m.yml`]: model,
      [`${root}/groups/g.yml`]: 'model: m\ngroupDN: cn=g',
      [`${root}/ad.ldif`]: PEOPLE + ldif,
    });
    const cwd = folder({
      ...stack('old', 'users:\n  - <<: {name: {{uid}} }\n    <<: {name: other}', group('member;range=0-0: uid=a')),
      ...stack('new', 'users:\n  - name: {{uid}}', group('member: uid=a', 'member: uid=b')),
    });
    expect(codes((await sfenv(cwd, 'old')).stderr).sort()).toEqual(['duplicate-key', 'truncated-export']);
    const { status, stdout } = await sfenv(cwd, 'new --diff old');
    expect([status, stdout.match(/(?<=CREATE USER IF NOT EXISTS )\w+/g)]).toEqual([0, ['B']]);
  });
});
