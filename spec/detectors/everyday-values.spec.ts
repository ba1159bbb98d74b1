// Numbers, ids and random values of everyday logs, through real loggers. The samples are invented and model-labelled.
import { expect } from 'chai';
import { format } from 'winston';
import { createMasker, mask, maskLogger } from 'winston-mask';
import { inEachWiring } from '../support/line-wirings';
import { capture } from '../support/logging';
import { hidesMarked, hidesMarkedData } from '../support/marked';
import { filler } from '../support/samples';

const KEY = filler(32);
const HEX = filler(32, '0a1b2c3d4e5f6789');
const masker = createMasker();
const log = inEachWiring({ extends: ['defaults'] });

/** The marked samples, for a masker and as a message in each wiring. */
function hidesInMessages(samples: string[]) {
  hidesMarked(masker, samples);
  it('gives the same in each wiring', () => {
    for (const input of samples.map((sample) => sample.replace(/[‹›]/g, '')))
      for (const { wiring, line } of log(input)) expect(line, wiring).to.equal(masker.text(input));
  });
}

/** The lines that loggers with various formats write for some fields. */
function linesOf(fields: object): string[] {
  const loggers = [format.json, format.simple, format.prettyPrint].flatMap((finalizer) => {
    const whole = capture([finalizer()]);
    maskLogger(whole.logger);
    return [whole, capture([mask(), finalizer()]), capture([finalizer(), mask()])];
  });
  return [capture([mask.json()]), ...loggers].map(({ logger, lines }) => {
    logger.info('seen', fields);
    return lines[0];
  });
}

describe('a phone word in a request', () => {
  hidesInMessages([
    '192.0.2.7 - - [02/Mar/2026:10:00:00 +0000] "GET /img/banner-mobile.png HTTP/1.1" 200 48213 "-" "curl/8.5.0"',
    '"POST /api/sms HTTP/1.1" 502 10482',
    '"GET /phones HTTP/2" 200 512 1234',
    '"GET /fax/scan.pdf HTTP/1.0" 200 10482913',
    'GET /api/sms 200 10482 - 3.2 ms',
    'GET /contact 200 48213',
    'GET https://example.com/de/telefon 404 10482',
    'GET /mobile 200 3.2 ms - 1048291',
    'Mozilla/5.0 (Linux; Android 14) Mobile Safari/537.36 ShopApp/4.12.7.2031455',
    '"Mozilla/5.0 Mobile/15E148" 1204551',
    'GET /api/sms/‹5550142› HTTP/1.1',
    'GET /api/sms/‹49.30.1234567› HTTP/1.1',
    'GET /lookup?phone=‹5550142› HTTP/1.1',
    'POST /api/sms 200 to ‹5550142›',
    'POST /api/sms ‹415 555 2671›',
    'POST /api/sms ‹555 0142›',
    '"POST /api/sms HTTP/1.1" 200 ‹13812345678›',
    '"GET /a HTTP/1.1" 200 12 phone ‹5552671›',
    'call me on mobile ‹555 0142›',
    'SMS 2 of 3 sent to ‹5552671›',
    'Tel/Fax ‹415 5552671›',
    'phones: ‹5552671›, ‹5552672›',
    '手机 ‹5552671›',
    'Telefon ‹200 48213›',
  ]);
  hidesMarkedData(masker, [{ line: 'GET /api/sms 502 10482' }]);
});

describe('a number beside its unit', () => {
  hidesInMessages([
    'wrote 14500000000 bytes',
    'took 13812345678 ns, copied 4111111111111111 bytes',
    'mobile app fetched 4821337 bytes',
    'metric=disk value=14500000000 unit=bytes',
    'sent ‹13812345678› bytes=120',
    'call ‹13812345678› ms Lee',
    'card ‹4111111111111111› bytes',
  ]);

  for (const [fields, isKept] of [
    [{ name: 'disk_free_bytes', unit: 'bytes', value: 14500000000 }, true],
    [{ data: [{ Value: 14500000000, Unit: 'Bytes' }] }, true],
    [{ unit: 'sales', value: 14500000000 }, false],
    [{ unit: 'bytes', owner: 14500000000 }, false],
    [{ unit: 'bytes', name: 'password', value: 14500000000 }, false],
    [{ a: { unit: 'bytes', value: 1 }, b: { value: 14500000000 } }, false],
  ] as const)
    it(`${isKept ? 'leaves' : 'hides'} the number in ${JSON.stringify(fields)}`, () => {
      const outputs = [JSON.stringify(masker.value(fields)), masker.text(JSON.stringify(fields))];
      for (const line of [...outputs, ...linesOf(fields)])
        expect(line.includes('14500000000'), line).to.equal(isKept);
    });
});

describe('an id that was made in test mode', () => {
  hidesInMessages([
    `created id=feat_test_${KEY}`,
    `refused acme_test_‹${KEY}›`,
    `client id: acme_test_‹${KEY}›`,
  ]);
  hidesMarkedData(masker, [{ id: `feat_test_${KEY}`, object: 'feature' }, { id: `‹sk_test_${KEY}›` }]);

  it('stays in each wiring, but only under "id"', () => {
    for (const line of linesOf({ id: `feat_test_${KEY}` })) expect(line).to.include(KEY);
    for (const line of linesOf({ sent: `feat_test_${KEY}` })) expect(line).not.to.include(KEY);
  });
});

describe('a number that ends a name, under "message"', () => {
  hidesInMessages(['paid INV-415-555-2671', 'paid user-‹415-555-2671›', 'sent message-‹415-555-2671›']);
  hidesMarkedData(masker, [{ message: 'paid INV-415-555-2671' }]);

  it('is hidden under a key that speaks of a person', () => {
    for (const line of linesOf({ customer: 'INV-415-555-2671' })) expect(line).not.to.include('2671');
  });
});

describe('the address of a webhook', () => {
  hidesInMessages([
    'webhookUrl=https://crm.example.com/rest/17/‹q7xw2m9kd4hz81vb›/',
    `WEBHOOK_URL: "https://example.com/in/‹${HEX}›"`,
    'POST https://hooks.example.com/in/‹q7xw2m9kd4hz81vb› failed',
    'POST /api/webhooks/17/‹q7xw2m9kd4hz81vb›?retry=1',
    `GET /api/webhooks/${HEX}/deliveries`,
    'at useCart (/app/src/hooks/useShoppingCartTotals/index.js:4:2)',
    'GET https://crm.example.com/rest/17/q7xw2m9kd4hz81vb/',
  ]);
  hidesMarkedData(masker, [
    { webhookUrl: 'https://crm.example.com/rest/17/‹q7xw2m9kd4hz81vb›/' },
    { webhookUrl: 'https://example.com/integrations/incoming-notifications' },
  ]);

  it('loses its key in each wiring', () => {
    for (const line of linesOf({ webhook: `https://crm.example.com/in/${HEX}` }))
      expect(line).to.include('crm.example.com/in/').and.not.include(HEX);
  });
});

describe('a random value that is cut into pieces', () => {
  hidesInMessages(['SESSION_KEY=‹gT4mQ7xwd52r8/Lk›', 'using key ‹gT4mQ7x-wd52r8_Lk9Z›']);
  hidesMarkedData(masker, [
    { SESSION_KEY: '‹gT4mQ7xwd52r8/Lk›' },
    { SESSION_KEY: '‹Zp_3kRw9-Tq2xLm/8Vb›' },
    { SESSION_KEY: 'iPhone15-iOS17-Safari' },
    { SESSION_KEY: 'EU-West/AppV2/UserId7' },
  ]);
});

describe('tokens of an organization and of a workflow', () => {
  hidesInMessages([
    `request with ‹sk_org_${KEY}› failed`,
    `request with ‹sk_org_live_${KEY}› failed`,
    `request with ‹xwfp-1234-${KEY}› failed`,
    'no column sk_org_profile_settings_identifier',
  ]);
});

describe('a tax number', () => {
  hidesInMessages([
    'NIP ‹PL7342867148›',
    'NIP: ‹PL 734-286-71-48›',
    'NIF ‹PT 123 456 789›',
    'NIF ‹ES12345678Z›',
    'OIB ‹HR12345678901›',
    'RFC ‹LOMA-850412-HK3›',
    'RFC: ‹LOMA 850412 HKA›',
    'RFC ‹LOMA850412-HK3›',
    'order PL7342867148',
    'batch LOMA-850412-HK3',
  ]);
});

describe('what a spare does not reach', () => {
  const { text, value } = createMasker();

  it("hides an id that has a key's prefix, and a password after PASS:", () => {
    for (const prefix of ['whsec', 'api'])
      expect(value({ id: `${prefix}_test_q8Zr4LmX2vNc7TbK9wYs3HdF6gJp1AeU` }).id).to.not.contain('q8Zr');
    expect(text('PASS: my S3cret!9')).to.not.contain('S3cret');
  });

  it('leaves a link, a method and a warning about an option', () => {
    const lines = [
      'fix the token [`36c0220`](https://example.com/c)',
      "Request#cookie('key', null)",
      'Using --password via the CLI is insecure',
    ];
    for (const line of lines) expect(text(line)).to.equal(line);
  });
});

describe('a phone word in a sentence', () => {
  const { text } = createMasker();

  it('does not label the figure of something else', () => {
    for (const line of [
      'sms queue depth 5021048',
      'mobile build 2031455 uploaded',
      'cell tower signal 48213077',
    ])
      expect(text(line)).to.equal(line);
  });

  it('labels the number that it leads to', () => {
    for (const lead of ['sms sent', 'phone of the customer', 'mobile changed', 'phone Anna', 'fax number is'])
      expect(text(`${lead} 5550142`)).to.equal(`${lead} *******`);
    expect(text('sms gateway 555-0142')).to.equal('sms gateway ********');
  });
});
