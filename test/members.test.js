import { describe, expect, test } from 'vitest';
import { codes, folder, sfenv } from './support/cli.js';

/** The users that an export gives, as `LOGIN:display name`. */
async function members(name, content, options = '') {
  const rules = `
    templates: {t: {users: {"{{login}}": {display_name: "{{full_name}}"}}}}
    groups: {g: {template: t, defaults: {full_name: none}, members: {file: ${name}, ${options}}}}`;
  const result = await sfenv(folder({ 'r.yaml': rules, [name]: content }), 'r.yaml');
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
