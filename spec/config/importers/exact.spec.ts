import { expect } from 'chai';
import { type Policy, mask } from 'winston-mask';
import { cli } from '../../support/cli';
import { lineOf } from '../../support/logging';

function imported(content: string, name = 'logback.xml'): { policy: Policy; notes: string } {
  const { json, err } = cli(['import', name], {
    [name]: name === 'logback.xml' ? `<configuration>${content}</configuration>` : content,
  });
  return { policy: json(), notes: err };
}

const encoder = (pattern: string): string =>
  `<appender><encoder><pattern>${pattern}</pattern></encoder></appender>`;
const custom = (inner: string, pattern = '%m%n'): string =>
  `<layout class="com.example.Masking">${inner}<pattern>${pattern}</pattern></layout>`;
const spring = (file: string): string =>
  `<include resource="org/springframework/boot/logging/logback/${file}.xml"/>`;
const property = (name: string, value: string): string => `<property name="${name}" value="${value}"/>`;
const jsonOf = (policy: Policy, message: string, fields = {}): Record<string, unknown> =>
  JSON.parse(lineOf([mask.json(policy)], message, fields));

const SEAT = "%replace(%m){'seat=[0-9]+','seat=?'}";
const timestamp = '2024-01-31T12:30:45.678Z';

describe('an imported %replace', () => {
  it('leaves the date, and hides the same in JSON and in scrub', () => {
    const { policy } = imported(encoder(String.raw`%d{yyyy, UTC} %replace(%m){'\d{4}','#$0'}%n`));
    expect(lineOf([mask(policy)], 'pin 4711', { timestamp })).to.equal('2024 pin #4711');
    expect(jsonOf(policy, 'pin 4711', { timestamp })).to.include({ message: 'pin #4711' });
    const files = { 'masking.json': JSON.stringify(policy), 'a.log': 'pin 4711\n' };
    expect(cli(['scrub', 'a.log'], files).out).to.equal('pin #4711\n');
  });

  it("joins the chosen layout if it is another appender's, and leaves the date there too", () => {
    const { policy } = imported(
      encoder(`%d{yyyy, UTC} ${SEAT}%n`) + encoder(String.raw`%replace(%m){"'?\d{4}",'#'}`),
    );
    expect(lineOf([mask(policy)], 'seat=1234 4711', { timestamp })).to.equal('2024 seat=? #');
  });

  it('does the same in Log4j2', () => {
    const layouts = ['%d{yyyy}{UTC} %highlight{%replace{%m}{a}{b}}', String.raw`%replace{%m}{\d{4}}{#}`];
    const { policy } = imported(
      layouts.map((one) => `<PatternLayout pattern="${one}"/>`).join(''),
      'log4j2.xml',
    );
    expect(lineOf([mask(policy)], 'a 4711', { timestamp })).to.match(/^2024 .*b #/);
  });

  it('becomes the mask of a field if it wraps only that, and runs once', () => {
    const { policy } = imported(encoder("%replace(%X{user}){'^.(.*)','$1'} %m%n"));
    expect(lineOf([mask(policy)], 'hello', { user: 'annie' })).to.equal('nnie hello');
    expect(jsonOf(policy, 'hello', { user: 'annie' })).to.include({ message: 'hello', user: 'nnie' });
  });

  it('stays in the layout if it only formats, or would rewrite any message', () => {
    const { policy, notes } = imported(
      encoder("%replace(%m){'(.+)','[$1]'}%replace(%ex){'.+','!'}%replace(%p){'INFO','I'}"),
    );
    expect([policy.replace, lineOf([mask(policy)], 'hi')]).to.deep.equal([undefined, '[hi]I']);
    expect(notes.match(/applies in the layout only/g)).to.have.length(3);
  });

  const PLACES: Record<string, string> = {
    "a provider's JSON": String.raw`<providers><pattern><pattern>{"a":{"m":"%replace(%message){\"seat=\\d+\",'seat=?'}"}}</pattern></pattern></providers>`,
    "Spring's property": property('CONSOLE_LOG_PATTERN', SEAT) + spring('base'),
    "Spring's property, after the include": spring('base') + property('FILE_LOG_PATTERN', SEAT),
    "a wrapper of Spring's default":
      spring('defaults') +
      property('FILE_LOG_PATTERN', SEAT.replace('%m', '${FILE_LOG_PATTERN}')) +
      spring('file-appender'),
    "one profile's property": `<springProfile name="a">${property('P', SEAT)}</springProfile><springProfile name="b">${property('P', '%m')}</springProfile>${encoder('${P}')}`,
    'a layout with a fault': encoder(`(%F:%L) \\[${SEAT}`),
    "a layout with Spring's words": encoder(`%esb(){APPLICATION_NAME}%correlationId${SEAT}`),
  };
  for (const [place, xml] of Object.entries(PLACES)) {
    it(`is read from ${place}`, () => {
      const { policy } = imported(xml);
      expect(jsonOf(policy, 'seat=12 ok').message).to.equal('seat=? ok');
      if (policy.layout) expect(lineOf([mask(policy)], 'seat=12 ok')).to.match(/seat=\? ok$/);
    });
  }
});

describe("Spring Boot's default pattern", () => {
  it('is filled in, with the parts that the file sets', () => {
    const xml = property('LOG_DATEFORMAT_PATTERN', 'yyyy') + spring('defaults');
    const { policy, notes } = imported(
      xml + custom(String.raw`<maskPattern>t=(\w+)\s</maskPattern>`, '${CONSOLE_LOG_PATTERN}'),
    );
    expect(lineOf([mask(policy)], 't=abc', { timestamp, logger: 'shop' })).to.equal(
      `2024  INFO  --- [           main] ${'shop'.padEnd(40)} : t=***`,
    );
    expect(notes).to.contain("Spring Boot 3's default").and.not.contain('import that file');
  });

  it('takes its parts from application.properties', () => {
    const setting = `logging.exception-conversion-word=${SEAT.replace('%m', '%wEx')}`;
    const { policy } = imported(setting, 'application.properties');
    expect(lineOf([mask(policy)], 'failed', { stack: 'Error: seat=12' })).to.match(
      / : failed\n\nError: seat=\?\n$/,
    );
  });
});

describe('the import of a custom layout', () => {
  it('reads <patternsProperty> as a pattern', () => {
    const { policy } = imported(custom(String.raw`<patternsProperty>seat=(\w+)|row=(\d)</patternsProperty>`));
    expect(lineOf([mask(policy)], 'seat=12A row=4')).to.equal('seat=*** row=*');
  });

  it('shows any other element with its value, and the key that may fit', () => {
    const { notes } = imported(
      custom(
        String.raw`<seatNames>seat,row</seatNames><rule>a=(\d+)</rule><maskChar>#</maskChar>` +
          '<swap><pattern>a+</pattern><replacement>b</replacement></swap>',
      ),
    );
    expect(notes)
      .to.match(/<seatNames> seat,row .*"fields"/)
      .and.match(/<rule> a=\(\\d\+\) .*"patterns"/)
      .and.match(/<maskChar> # .*"mask"/)
      .and.match(/<swap> <pattern> a\+ <replacement> b .*"replace"/)
      .and.not.contain('this layout');
  });
});

describe('the notes of an import', () => {
  it('speak of rules under a condition only where there are some', () => {
    const under = (inner: string): string =>
      imported(`<springProfile name="a">${inner}</springProfile>`).notes;
    expect(under(encoder('%m%n'))).to.not.contain('rules under');
    expect(under(encoder(SEAT))).to.contain('rules under <springProfile>');
  });

  it('name a %replace that is not read', () => {
    expect(imported(property('P', SEAT)).notes).to.contain('the %replace in P is not carried over');
    expect(imported(encoder("%replace(%m){'a")).notes).to.contain('a %replace is not carried over');
  });
});
