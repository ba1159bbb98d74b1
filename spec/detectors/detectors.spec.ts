import { expect } from 'chai';
import { createMasker, registerDetector } from 'winston-mask';
import { PEM, filler, jwt, stars } from '../support/samples';

const hex = (length) => filler(length, '0123456789abcdef');
const upper = (length) => filler(length, 'ABCDEFGH234567');
const KEYS = [
  `AK${'IA'}${upper(16)}`,
  `ghp_${filler(36)}`,
  `github_pat_${filler(82)}`,
  `glpat-${filler(20)}`,
  `xox${'b'}-1234567890-${filler(24)}`,
  `sk_${'live'}_${filler(24)}`,
  `AI${'za'}${filler(35)}`,
  `sk-proj-${filler(60)}`,
  `sk-ant-api03-${filler(95)}`,
  `npm_${filler(36)}`,
  `SG.${filler(22)}.${filler(43)}`,
  `SK${hex(32)}`,
  `hf_${filler(34, 'aBcD')}`,
  `shpat_${hex(32)}`,
  `hvs.${filler(95)}`,
  `dop_v1_${hex(64)}`,
  `dapi${hex(32)}`,
];

/** What stands between ‹ and › has to be starred, and all else kept. The labels are model-labelled. */
const SAMPLES = {
  email: [
    'to ‹jo.doe+x@mail.example.com›.',
    '‹jörg@bücher.example›',
    '‹a@xn--bcher-kva.example›',
    '?to=‹jo%40example.com›&a',
    '邮箱‹jo@example.com›好',
    'pkg@1.2.3 Object@1a2b3c logo@2x.png',
  ],
  creditCard: [
    '‹4111111111111111›',
    '‹4111-1111-1111-1111› 12/30',
    '‹3782 822463 10005›',
    '4111111111111112 1718000000005',
    'traceId=4111111111111111',
    'blk_4111111111111111',
  ],
  iban: [
    '‹DE89370400440532013000› was paid',
    '‹GB82 WEST 1234 5698 7654 32› TODAY',
    'DE89370400440532013001',
    'to ‹nl91abna0417164300›',
  ],
  ssn: ['‹536-22-8726›', 'ssn ‹536228726›', '536228726 000-12-3456 666-12-3456'],
  chinaId: ['‹11010519491231002X›', '110105194912310021'],
  phone: [
    '‹+44 20 7946 0958›',
    '‹(212) 555-0134›',
    '‹13812345678›',
    'call me at ‹555 0134›',
    '2024-01-31 12:00:00 port 5550134',
  ],
  ipv4: ['from ‹192.0.2.1›:80', 'Chrome/124.0.0.0 1.2.3.456'],
  ipv6: ['‹2001:db8::1› and [‹::ffff:192.0.2.1›]:80', 'std::vector 12:30:45 00:1a:2b:3c:4d:5e'],
  jwt: [`a ‹${jwt}› b`, 'eyJustAWordHere'],
  bearer: ['Bearer ‹a1b2c3d4e5›', `Basic ‹${btoa('user:pass')}›`, 'Bearer token missing', 'Basic usage'],
  privateKey: [
    `${PEM.begin}\n‹${PEM.body.join('\n')}›\n${PEM.end} ok`,
    `${PEM.begin}\n‹${PEM.body[0]}›\nthen text`,
  ],
  urlCredentials: ['postgres://app:‹p@ss/word›@db.example.com/shop', 'https://example.com:8080/a@b'],
  apiKey: [
    ...KEYS.map((key) => `using ‹${key}› now`),
    `aws_secret_access_key = ‹${filler(40)}›`,
    `commit ${hex(40)} in task-runner/npm_config_cache`,
  ],
};

for (const [type, samples] of Object.entries(SAMPLES)) {
  describe(`the detector ${type}`, () => {
    const masker = createMasker({ detect: [type] });
    samples.forEach((sample, index) => {
      it(`${sample.includes('‹') ? 'finds' : 'leaves'} sample ${index + 1}`, () => {
        const [input, expected] = [
          sample.replace(/[‹›]/g, ''),
          sample.replace(/‹([^›]*)›/g, (_, secret) => stars(secret)),
        ];
        expect([masker.text(input), masker.value({ note: input }).note]).to.deep.equal([expected, expected]);
      });
    });
  });
}

describe('detectors', () => {
  it("let a field's name decide, in data and in JSON", () => {
    const masker = createMasker({ detect: ['phone', 'apiKey', 'creditCard'] });
    const data = {
      phone: '5550134',
      port: '5550134',
      card: 4111111111111111,
      awsSecretAccessKey: filler(40),
      path: 'a\\b',
    };
    const expected = { ...data, phone: '*******', card: '*'.repeat(16), awsSecretAccessKey: '*'.repeat(40) };
    expect([masker.value(data), JSON.parse(masker.text(JSON.stringify(data)))]).to.deep.equal([
      expected,
      expected,
    ]);
  });

  it('leave what allow names', () => {
    expect(
      createMasker({ detect: ['ipv4'], allow: ['127.0.0.1', /^10\./] }).text('127.0.0.1 10.0.0.1 192.0.2.1'),
    ).to.equal('127.0.0.1 10.0.0.1 *********');
  });

  it("can be the user's own", () => {
    registerDetector('evenId', { regex: 'id-(\\d+)', validate: (id) => id % 2 === 0 });
    expect(createMasker({ detect: ['evenId'] }).text('id-12 id-13')).to.equal('id-** id-13');
  });
});

describe('the defaults', () => {
  it('hide credentials under their usual names, and spare their neighbours', () => {
    const names = [
      'db_password',
      'accessToken',
      'x-api-key',
      'Set-Cookie',
      'cvv',
      'tokenCount',
      'passwordPolicy',
      'ip',
    ];
    const masked = createMasker().value(Object.fromEntries(names.map((name) => [name, '192.0.2.1'])));
    expect(names.filter((name) => masked[name] !== '****')).to.deep.equal([
      'tokenCount',
      'passwordPolicy',
      'ip',
    ]);
  });

  it('can be extended with exceptions', () => {
    const masker = createMasker({
      extends: 'defaults',
      fields: [{ name: 'pageToken', mask: 'none' }],
      detect: [{ type: 'email', mask: 'none' }],
    });
    expect(masker.text('pageToken=a token=b jo@example.com')).to.equal(
      'pageToken=a token=**** jo@example.com',
    );
  });

  it('come in parts', () => {
    const line = 'token=a cvv=1 surname=b';
    expect(
      ['secrets', 'pci', 'personal'].map((name) => createMasker({ extends: name }).text(line)),
    ).to.deep.equal([
      'token=**** cvv=1 surname=b',
      'token=a cvv=**** surname=b',
      'token=a cvv=1 surname=****',
    ]);
  });
});
