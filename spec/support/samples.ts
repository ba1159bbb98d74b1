// Invented data. Tokens are put together here so that secret scanners stay quiet.
export const PATTERNS = [
  String.raw`\"SSN\"\s*:\s*\"(.*?)\"`,
  String.raw`\"address\"\s*:\s*\"(.*?)\"`,
  String.raw`(\d+\.\d+\.\d+\.\d+)`,
  String.raw`([\w.-]+@[\w.-]+\.\w+)`,
];

export const stars = (text) => '*'.repeat(text.length);
export const filler = (length, alphabet = 'aB3dE6gH9jK2mN5pQ8sT1vW4yZ7') =>
  alphabet.repeat(length).slice(0, length);
export const keyOf = (byte) => Buffer.alloc(32, byte).toString('base64');

const marker = (edge) => `-----${edge} RSA ${'PRIVATE'} KEY-----`;
export const PEM = {
  begin: marker('BEGIN'),
  body: [`MII${filler(61)}`, filler(64), 'AQAB'],
  end: marker('END'),
};
export const pem = [PEM.begin, ...PEM.body, PEM.end].join('\n');

const part = (data) => Buffer.from(JSON.stringify(data)).toString('base64url');
export const jwt = [part({ alg: 'HS256' }), part({ sub: 'alice' }), filler(43)].join('.');

/** Quick and the same on every run, unless FUZZ_RUNS or FUZZ_SEED say otherwise. */
export const runs = (usual) => ({
  seed: Number(process.env.FUZZ_SEED ?? 20240131),
  numRuns: Number(process.env.FUZZ_RUNS ?? usual),
});

export const failureOf = (promise) =>
  promise.then(
    () => Promise.reject(new Error('it did not fail')),
    (error) => error,
  );
