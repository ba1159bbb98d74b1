// How scrub finds the header and the separator of a table, and tells a table from a log.
import { PassThrough } from 'node:stream';
import { expect } from 'chai';
import fc from 'fast-check';
import { rewriteLines } from '../../lib/cli/logs/lines';
import { LogMasker } from '../../lib/cli/logs/log-masker';
import { createEngines } from '../../lib/masker/engine';
import { cli } from '../support/cli';
import { runs } from '../support/samples';

const engine = createEngines(undefined).base;
const hidden = (text) => text.replaceAll('Plum7', '****');

async function scrubbed(text, format?) {
  let result = '';
  for await (const chunk of rewriteLines([Buffer.from(text)], new LogMasker(engine, format))) result += chunk;
  return result;
}

/** The input pauses after each line, and each line has to be settled by then. */
function scrubbedSlowly(text, format?) {
  const masker = new LogMasker(engine, format);
  const results = [];
  for (const [at, line] of text.split('\n').entries()) {
    masker.push({ text: line, number: at + 1, settle: (result) => results.push(result) });
    masker.flush('idle');
    expect(results).to.have.length(at + 1);
  }
  return results.join('\n');
}

const TABLES = {
  'a title with as many cells as the header': '# Exported on Jan 5, 2026\nuser,password\nann,Plum7\n',
  'a title of names': 'Report,Users,March\nuser,password\nann,Plum7\nbob,Plum7\n',
  'a title of one cell': 'Users export\nuser,password\nann,Plum7\n',
  'a title that a rule names': 'Users and their password\nuser,password\nann,Plum7\n',
  'a padded title': 'Users,,\n,,\nuser,password,city\nann,Plum7,Oakby\n',
  'many lines of title': `${'Note\n'.repeat(12)}\nuser\tpassword\nann\tPlum7\n`,
  'more commas than semicolons':
    'Name;Password;Address (street, city, zip, country)\nann;Plum7;1 Main, Oakby\n',
  'as many commas in the rows': 'Name;Address (street, city, zip);Password\nann;1 Main, Oakby, 12;Plum7\n',
  'a row that holds a name': 'user,password,note\nann,Plum7,token\nbob,Plum7,fine\n',
  'spaces after the separators': 'Users\nFull name, password, city\nann, Plum7, Oakby\n',
  'years and dates in the header': 'Users\nuser,password,2025,2026-01-01\nann,Plum7,1,2\n',
  'rows with a cell to spare': 'Users\nuser,password\nann,Plum7\nbob,Plum7,Plum7\n cy,Plum7,Plum7\n',
  'a separator at the end of each row': 'Users\nuser,password\nann,Plum7,\nbob,Plum7,\n',
  'rows that leave out their last cells':
    'Users\nuser,password,city,note\nann,Plum7,Oakby,new\nbob,Plum7\ncy,Plum7,Elm\n',
  'a footer': 'Users\nuser,password\nann,Plum7\nbob,Plum7\n2 rows\n',
  'a second table with a title': 'user,password\nann,Plum7\n\nKeys\nid,city,token\n1,Oakby,Plum7\n',
};

const LOGS = [
  'Starting\nChecking the user, password\nDone, bye\n',
  'Starting\nINFO|auth|token\nWARN|db|slow\n',
  '2026-01-02T10:00:00Z,auth,token\n2026-01-02T10:00:01Z,db,slow\n',
  'Columns:\nuser,password\nloaded\nready, at last\ndone\n',
  'Options\n  "user","token": 1\n  a,b\n',
];

describe('a table', () => {
  for (const [name, table] of Object.entries(TABLES))
    it(`is masked with ${name}, whatever its name and pace`, async () => {
      for (const format of ['csv', undefined]) {
        expect(await scrubbed(table, format)).to.equal(hidden(table));
        expect(scrubbedSlowly(table, format)).not.to.contain('Plum7');
      }
    });

  it('is masked under any title and separator (fuzz)', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(
          fc.constantFrom('Users', '', '# Jan 5, 2026', 'a;b;c', 'By,Ann', '"Q1, Q2"', 'x|y', '5" disks'),
          { maxLength: 5 },
        ),
        fc.constantFrom(',', ';', '\t', '|'),
        fc.shuffledSubarray(
          [
            ['user', 'ann'],
            ['id', '7'],
            ['"City, zip"', '"Oakby, 12"'],
          ],
          { minLength: 1 },
        ),
        fc.nat(3),
        fc.integer({ min: 1, max: 40 }),
        fc.constantFrom('csv', undefined),
        async (titles, separator, others, place, count, format) => {
          const columns = [...others.slice(0, place), ['password', 'Plum7'], ...others.slice(place)];
          const line = (at) => `${columns.map((column) => column[at]).join(separator)}\n`;
          const table = titles.map((title) => `${title}\n`).join('') + line(0) + line(1).repeat(count);
          expect(await scrubbed(table, format)).to.equal(hidden(table));
        },
      ),
      runs(300),
    ));

  it('masks the columns of both lines that could be its header', async () => {
    expect(await scrubbed('token,2026\nuser,password\nPlum7,Plum7\n', 'csv')).not.to.contain('Plum7');
  });

  it('keeps the line ends of the cells that are not masked', async () => {
    expect(await scrubbed('note,password,city\r\nx,"a\nb","c\r\nd"\r\n', 'csv')).to.equal(
      'note,password,city\r\nx,"****","c\r\nd"\r\n',
    );
    expect(await scrubbed('city,password\n"c\rd","a\r\nb\nc"\n', 'csv')).to.equal(
      'city,password\n"c\rd","****"\n',
    );
  });

  it('is masked between rulers', async () => {
    const table =
      '+----+----------+\n| id | password |\n+----+----------+\n|  1 | Plum7    |\n+----+----------+\n';
    expect(await scrubbed(table)).not.to.contain('Plum7');
  });

  it('is not seen in an ordinary log', async () => {
    for (const log of LOGS) expect(await scrubbed(log)).to.equal(await scrubbed(log, 'log'));
  });

  it('leaves the log that follows it a log', async () => {
    const log = `Users\nuser,password\n${'ann,Plum7\n'.repeat(40)}10:00:00 a, b, c\n{"a":1,"token":"Plum7"}\n`;
    expect(await scrubbed(log)).to.equal(hidden(log));
  });

  it('comes out while its stream is still open', async () => {
    const input = new PassThrough();
    const table = TABLES['a title of one cell'];
    input.write(table);
    let result = '';
    for await (const chunk of rewriteLines(input, new LogMasker(engine), { isLive: true }))
      if ((result += chunk) === hidden(table) && !input.writableEnded) input.end();
    expect(result).to.equal(hidden(table));
  });

  it('is found by scrub and scan on standard input', () => {
    const input = TABLES['a title of one cell'];
    expect(cli(['scrub'], {}, { input }).out).to.equal(hidden(input));
    expect(cli(['scan'], { 'masking.json': { fields: ['x'] } }, { input }).status).to.equal(1);
  });
});
