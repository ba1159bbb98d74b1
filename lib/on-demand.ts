// What only some policies need. A log call cannot wait for import(), so these are required.
// Each is an input in rollup.config.mjs, which keeps its path.
export const onDemand = {
  layouts: (): typeof import('./layout/compile') => require('./layout/compile'),
  regExpParser: (): typeof import('./regex/tree/native-parser') => require('./regex/tree/native-parser'),
  hash: (): typeof import('./strategies/hash') => require('./strategies/hash'),
  token: (): typeof import('./strategies/token') => require('./strategies/token'),
  jsonc: (): typeof import('./libraries/jsonc') => require('./libraries/jsonc'),
  yaml: (): typeof import('./libraries/yaml') => require('./libraries/yaml'),
  iban: (): typeof import('./libraries/iban') => require('./libraries/iban'),
};
