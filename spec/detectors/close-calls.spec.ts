// Secrets and harmless values that differ by one word or sign. The samples are invented and model-labelled.
import { expect } from 'chai';
import { createMasker } from 'winston-mask';
import { hidesMarked, hidesMarkedData } from '../support/marked';
import { filler } from '../support/samples';

const KEY = filler(32);
const HEX = filler(32, '0a1b2c3d4e5f6789');
const UUID = '3f2b8c1e-7a4d-4e9b-b6c2-1d5e8f0a9c37';
const masker = createMasker();

describe('a value after a bare "key"', () => {
  hidesMarked(masker, [
    `using key ‹${HEX}›`,
    `the key is ‹${UUID}›`,
    `user key ‹${KEY}›`,
    `upload failed for key ‹${KEY}›`,
    `no row with key ${UUID}`,
    `deleted key ${HEX}`,
    `public key ${KEY}`,
    `idempotency key ${KEY}`,
    `cache miss for key ${KEY}`,
    `key pk_live_${KEY}`,
  ]);
});

describe("a value after a vendor's name", () => {
  hidesMarked(masker, [
    `datadog ‹${HEX}›`,
    `Heroku ‹${UUID}›`,
    `cloudflare ${HEX.slice(0, 16)}`,
    `twilio SM${HEX}`,
    'datadog agent-7d9f8b6c5d-x2k4p restarted',
  ]);
});

describe('references and passwords that look like them', () => {
  hidesMarked(masker, [
    'Authorization: Bearer YOUR_API_KEY',
    "apiKey: '{{api-key}}'",
    "apiKey: '{api-key}'",
    "apiKey: 'your-api-key'",
    'password=%DB_PASSWORD%',
    'password=‹%secret%›',
    'password:reset',
    'password:‹success›',
    'token:success',
    'id-token: write # to publish',
  ]);
  hidesMarkedData(masker, [
    { token: 'https://example.com/oauth/token' },
    { token: `‹https://example.com/${KEY}/token›` },
  ]);
});

describe('an OAuth code in data', () => {
  for (const [data, isHidden] of [
    [{ code: 'plum', grant_type: 'authorization_code' }, true],
    [{ code: 'plum', state: KEY }, true],
    [{ code: 'invalid_grant', state: KEY }, false],
    [{ code: 'plum', state: 'open' }, false],
  ] as const)
    it(`${isHidden ? 'hides' : 'leaves'} ${JSON.stringify(data)}`, () => {
      expect(masker.value(data).code).to.equal(isHidden ? '****' : data.code);
    });
});

describe('text in a Buffer under "key"', () => {
  it('is hidden if it looks like a key', () => {
    expect(masker.value({ key: Buffer.from(KEY) })).to.deep.equal({ key: '****' });
  });
});

describe('a version near the word "mobile"', () => {
  hidesMarked(masker, [
    'Mobile/8B117 Safari/6531.22.7',
    'Mobile Safari/537.36 Shop 406.0.0.58.159 Android',
    'mobile is ‹06.12.34.56.78›',
  ]);
});
